package org.rpm4j.cli.packages;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rpm4j.installed.InstalledPackage;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.InstallOrder;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.model.DependencyCheck;
import org.rpm4j.version.Nevra;

/** Finds what {@code rpm -V} reports about the dependencies of installed packages. */
final class UnsatisfiedDependencies {
    private final Map<String, Nevra> byFileName = new HashMap<>();
    private final Map<Nevra, List<String>> found = new HashMap<>();

    private UnsatisfiedDependencies() {}

    /** Returns rpm's lines for each package that has any. A conflict counts against both of its sides. */
    static Map<Nevra, List<String>> of(InstalledSystem system) throws IOException {
        UnsatisfiedDependencies search = new UnsatisfiedDependencies();
        List<InstalledPackage> packages = system.packages(RpmPackage.TAGS);
        packages.forEach(rpm -> search.byFileName.put(rpm.nevra().fileName(), rpm.nevra()));
        Repository installed = system.repository();
        for (Problem problem : InstallOrder.of(installed.packages()).problems()) {
            RpmPackage owner = problem.requiredBy().orElseThrow();
            if (!DependencyFlags.isOnlyForInstalling(problem.requirement().flags()))
                search.add(search.recordOf(owner), problem.requirement() + " is needed by", List.of());
        }
        DependencyCheck.among(packages)
                .forEach(violation -> search.add(violation.owner().nevra(), violation.text(), violation.others()));
        return search.found;
    }

    private void add(Nevra owner, String text, List<RpmMetadata> others) {
        Stream.concat(Stream.of(owner), others.stream().map(RpmMetadata::nevra))
                .forEach(pkg ->
                        found.computeIfAbsent(pkg, key -> new ArrayList<>()).add(text + " (installed) " + owner));
    }

    /** Returns the NEVRA as the database has it, which tells a missing epoch from 0. */
    private Nevra recordOf(RpmPackage pkg) {
        return byFileName.getOrDefault(pkg.nevra().fileName(), pkg.nevra());
    }
}
