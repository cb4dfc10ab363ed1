package org.rpm4j.cli.repositories;

import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.UnknownPackageException;

/** Finds the source packages that binary packages were built from. */
final class SourcePackages {
    private SourcePackages() {}

    /** Returns the exact source of each package. Another version would not reproduce it, so that counts as missing. */
    static List<RpmPackage> of(List<RpmPackage> packages, Resolver resolver) {
        return packages.stream()
                .map(pkg -> pkg.isSource()
                        ? pkg
                        : resolver.sourceOf(pkg)
                                .filter(source -> pkg.sourceRpm()
                                        .orElse("")
                                        .startsWith(source.name() + "-"
                                                + source.evr().version() + "-"
                                                + source.evr().release().orElse("") + "."))
                                .orElseThrow(() -> new UnknownPackageException("the source of " + pkg
                                        + pkg.sourceRpm()
                                                .map(file -> ", " + file + ",")
                                                .orElse("") + " is in no repository, or is excluded")))
                .distinct()
                .toList();
    }

    /** Returns the packages followed by their sources. */
    static List<RpmPackage> addedTo(List<RpmPackage> packages, Resolver resolver) {
        return Stream.concat(packages.stream(), of(packages, resolver).stream())
                .distinct()
                .toList();
    }
}
