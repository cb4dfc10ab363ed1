package org.rpm4j.cli.packages;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.TagSelector;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.repo.InstallOrder;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.model.RichDependencies;
import org.rpm4j.version.Nevra;

/** Finds what {@code rpm -V} reports about the dependencies of installed packages. */
final class UnsatisfiedDependencies {
    private final Map<String, Nevra> byFileName = new HashMap<>();
    private final Map<Nevra, List<String>> found = new HashMap<>();

    private UnsatisfiedDependencies() {}

    /** Returns rpm's lines for each package that has any. A conflict counts against both of its sides. */
    static Map<Nevra, List<String>> of(InstalledSystem system) throws IOException {
        UnsatisfiedDependencies search = new UnsatisfiedDependencies();
        system.packages(TagSelector.NEVRA)
                .forEach(rpm -> search.byFileName.put(rpm.nevra().fileName(), rpm.nevra()));
        Repository installed = system.repository();
        for (Problem problem : InstallOrder.of(installed.packages()).problems()) {
            RpmPackage owner = problem.requiredBy().orElseThrow();
            if (!DependencyFlags.isOnlyForInstalling(problem.requirement().flags()))
                search.add(owner, problem.requirement() + " is needed by", List.of());
        }
        Resolver resolver = Resolver.of(List.of(installed));
        Map<String, List<RpmPackage>> byName = installed.packages().stream()
                .collect(Collectors.groupingBy(pkg -> pkg.nevra().name()));
        for (RpmPackage pkg : installed.packages()) {
            for (Dependency conflict : pkg.dependencies(DependencyKind.CONFLICTS))
                search.checkConflict(pkg, conflict, resolver);
            for (Dependency obsolete : pkg.dependencies(DependencyKind.OBSOLETES)) {
                List<RpmPackage> others = byName.getOrDefault(obsolete.name(), List.of()).stream()
                        .filter(other -> !other.equals(pkg) && obsolete.matches(other.nevra()))
                        .toList();
                if (!others.isEmpty()) search.add(pkg, obsolete + " is obsoleted by", others);
            }
        }
        return search.found;
    }

    private void checkConflict(RpmPackage pkg, Dependency conflict, Resolver resolver) {
        List<RpmPackage> others = new ArrayList<>();
        Predicate<Dependency> isProvided = term -> others.addAll(resolver.providers(term).stream()
                .filter(other -> !other.equals(pkg))
                .toList());
        if (conflict.isRich()
                ? RichDependencies.holds(
                        conflict.expression(), term -> isProvided.test(Dependency.parse(term.toString())))
                : isProvided.test(conflict)) add(pkg, conflict + " conflicts with", others);
    }

    private void add(RpmPackage owner, String text, List<RpmPackage> others) {
        Stream.concat(Stream.of(owner), others.stream())
                .forEach(pkg -> found.computeIfAbsent(recordOf(pkg), key -> new ArrayList<>())
                        .add(text + " (installed) " + recordOf(owner)));
    }

    /** Returns the NEVRA as the database has it, which tells a missing epoch from 0. */
    private Nevra recordOf(RpmPackage pkg) {
        return byFileName.getOrDefault(pkg.nevra().fileName(), pkg.nevra());
    }
}
