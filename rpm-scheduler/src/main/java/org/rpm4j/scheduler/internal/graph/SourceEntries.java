package org.rpm4j.scheduler.internal.graph;

import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.version.Evr;

/** Says what a source package is expected to build. */
public final class SourceEntries {
    /** Ends the name of a binary package whose architecture is not known yet. */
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
        List<Capability> needs = source.dependencies(DependencyKind.REQUIRES).stream()
                .filter(need -> !need.isRpmlib() && !need.isMissingOk())
                .map(Capability::of)
                .toList();
        List<Dependency> provides = source.dependencies(DependencyKind.PROVIDES).stream()
                .filter(provide -> provide.operator().orElse(Operator.EQUAL) == Operator.EQUAL)
                .toList();
        return (provides.isEmpty()
                        ? Stream.of(Dependency.of(source.name(), Operator.EQUAL, source.evr()))
                        : provides.stream())
                .map(provide -> {
                    Evr evr = provide.evr().orElse(source.evr());
                    return new ProvideEntry(
                            Capability.of(provide),
                            origin,
                            provide.name() + "-" + evr.version() + "-"
                                    + evr.release().orElse("") + ANY_ARCH,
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
