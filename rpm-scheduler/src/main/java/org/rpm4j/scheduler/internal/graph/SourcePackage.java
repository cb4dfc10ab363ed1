package org.rpm4j.scheduler.internal.graph;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.rpm4j.RpmFile;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.format.SourceNames;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.buildroot.SourceDeclaration;

/** Where a source package is and what is known of it. An empty string is an absent value. */
public record SourcePackage(
        String srpm,
        String spec,
        String sourceDir,
        String arch,
        String checksum,
        String fileName,
        Optional<RpmPackage> listed) {
    static final SourcePackage NONE = new SourcePackage("", "", "", "", "");

    public SourcePackage(String srpm, String spec, String sourceDir, String arch, String checksum) {
        this(srpm, spec, sourceDir, arch, checksum, fileName(srpm), Optional.empty());
    }

    /**
     * Returns the source with its entry in a repository, which has the mirrors and credentials that a saved graph
     * lacks.
     */
    SourcePackage listedAs(RpmPackage source) {
        return new SourcePackage(srpm, spec, sourceDir, arch, checksum, fileName, Optional.of(source));
    }

    public static String fileName(String path) {
        int start = path.length();
        while (start > 0 && path.charAt(start - 1) != '/' && path.charAt(start - 1) != '\\') start--;
        return path.substring(start);
    }

    /** Returns the name in {@code name-version-release.arch.rpm}; failing that form, the text without its endings. */
    public static String packageName(String fileName) {
        String name = SourceNames.of(fileName);
        return !name.isEmpty() ? name : fileName.replaceFirst("(\\.(no)?src)?\\.rpm$", "");
    }

    public String specName() {
        String file = fileName(spec);
        return file.endsWith(".spec") ? file.substring(0, file.length() - ".spec".length()) : packageName(fileName());
    }

    /**
     * Returns what the source declares, from its repository entry or else from its file; empty if neither can be read.
     */
    public Optional<SourceDeclaration> declaration(Locations locations) {
        if (listed.isPresent())
            return listed.map(source -> SourceDeclaration.of(source.name(), source.evr(), source::dependencies));
        Optional<Path> file = locations.existing(srpm);
        if (file.isEmpty()) return Optional.empty();
        try (RpmFile rpm = RpmFile.open(file.get(), TagSelector.DEPENDENCIES)) {
            return Optional.of(SourceDeclaration.of(rpm.name(), rpm.evr(), rpm::dependencies));
        } catch (IOException | UncheckedIOException unreadable) {
            // The agent reports a source package that it cannot read.
            return Optional.empty();
        }
    }
}
