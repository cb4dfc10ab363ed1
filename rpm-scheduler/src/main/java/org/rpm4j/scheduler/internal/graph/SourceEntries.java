package org.rpm4j.scheduler.internal.graph;

import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.buildroot.SourceDeclaration;
import org.rpm4j.version.Evr;

/** Derives the expected provides and binary packages of a source package. */
public final class SourceEntries {
    /** The file name suffix of a binary package whose architecture is not known yet. */
    public static final String ANY_ARCH = ".*.rpm";

    private SourceEntries() {}

    public static Stream<ProvideEntry> of(RpmPackage source) {
        SourcePackage origin = new SourcePackage(
                        source.location().orElse(source.nevra().fileName()),
                        "",
                        "",
                        "",
                        source.checksum().orElse(""))
                .listedAs(source);
        SourceDeclaration declaration = SourceDeclaration.of(source.name(), source.evr(), source::dependencies);
        List<Capability> needs =
                declaration.buildRequires().stream().map(Capability::of).toList();
        return declaration.provides().stream().map(provide -> {
            Evr evr = provide.evr().orElse(source.evr());
            return new ProvideEntry(
                    Capability.of(provide),
                    origin,
                    provide.name() + "-" + evr.version() + "-" + evr.release().orElse("") + ANY_ARCH,
                    List.of(),
                    needs,
                    needs);
        });
    }

    /** Returns a package's file name with {@link #ANY_ARCH} for its architecture. */
    public static String withAnyArch(String fileName) {
        int dot = fileName.lastIndexOf('.', fileName.length() - ".rpm".length() - 1);
        return dot < 0 ? fileName : fileName.substring(0, dot) + ANY_ARCH;
    }
}
