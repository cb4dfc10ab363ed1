package org.rpm4j.internal.frontend;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.repo.DependentsOption;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.SelfBuildOption;
import org.rpm4j.repo.UnknownPackageException;

/** The four dependency queries that the command and the HTTP service run on package names. */
public enum DependencyQuery {
    INSTALLDEP,
    BUILDDEP,
    SELFBUILD,
    BEDEPEND;

    /** Query options. Each query ignores those that do not apply to it. */
    public enum Flag {
        SOURCE,
        BINARY,
        WITH_SUBPACKAGES,
        FULL,
        ONLY_BROKEN
    }

    /** Returns the flags that are mapped to true. */
    public static Set<Flag> flags(Map<Flag, Boolean> switches) {
        return switches.keySet().stream()
                .filter(flag -> switches.getOrDefault(flag, false))
                .collect(Collectors.toSet());
    }

    public Resolution resolve(Resolver resolver, List<String> names, Set<Flag> flags) {
        return switch (this) {
            case INSTALLDEP -> resolver.install(names);
            case BUILDDEP ->
                resolver.dependencies(
                        names.stream().map(name -> source(resolver, name)).toList());
            case SELFBUILD ->
                resolver.selfBuild(
                        names.stream()
                                .map(name ->
                                        flags.contains(Flag.SOURCE) ? source(resolver, name) : binary(resolver, name))
                                .toList(),
                        chosen(
                                        flags,
                                        Flag.WITH_SUBPACKAGES,
                                        SelfBuildOption.WITH_SUBPACKAGES,
                                        Flag.FULL,
                                        SelfBuildOption.FULL)
                                .toArray(SelfBuildOption[]::new));
            case BEDEPEND ->
                resolver.dependents(
                        names.stream()
                                .flatMap(name -> everyVersion(resolver, name, flags).stream())
                                .toList(),
                        chosen(
                                        flags,
                                        Flag.WITH_SUBPACKAGES,
                                        DependentsOption.WITH_SUBPACKAGES,
                                        Flag.ONLY_BROKEN,
                                        DependentsOption.ONLY_BROKEN)
                                .toArray(DependentsOption[]::new));
        };
    }

    /** Returns the source package for a name, or for the path of a package file that the resolver has loaded. */
    public static RpmPackage source(Resolver resolver, String name) {
        return file(resolver, name)
                .map(pkg -> pkg.isSource()
                        ? pkg
                        : resolver.sourceOf(pkg)
                                .orElseThrow(() ->
                                        new UnknownPackageException("the source of " + pkg + " is in no repository")))
                .orElseGet(() -> resolver.source(name));
    }

    /** Returns the binary package for a name, or the package at a path that the resolver has loaded. */
    public static RpmPackage binary(Resolver resolver, String name) {
        return file(resolver, name).orElseGet(() -> resolver.binary(name));
    }

    /**
     * Returns the source packages that a change to the named one changes: itself and, in an OBS project, its flavours
     * and local links.
     */
    public static List<RpmPackage> changedSources(Resolver resolver, String name) {
        List<RpmPackage> variants = obsVariants(resolver, name);
        return variants.isEmpty() ? List.of(source(resolver, name)) : variants;
    }

    private static Optional<RpmPackage> file(Resolver resolver, String path) {
        return path.endsWith(".rpm")
                ? resolver.packages().stream()
                        .filter(pkg -> pkg.location().equals(Optional.of(path)))
                        .findFirst()
                : Optional.empty();
    }

    /** Only packages from OBS have version 0. */
    private static List<RpmPackage> obsVariants(Resolver resolver, String name) {
        if (resolver.find(name).stream().anyMatch(pkg -> !pkg.evr().version().equals("0"))) return List.of();
        return resolver.packages().stream()
                .filter(pkg -> pkg.isSource()
                        && (pkg.name().equals(name)
                                || pkg.name().startsWith(name + ":")
                                || pkg.sourceRpm().equals(Optional.of(name + "-0-0.src.rpm"))))
                .toList();
    }

    private static <E> Stream<E> chosen(Set<Flag> flags, Flag flag, E option, Flag otherFlag, E otherOption) {
        return Stream.concat(
                flags.contains(flag) ? Stream.of(option) : Stream.empty(),
                flags.contains(otherFlag) ? Stream.of(otherOption) : Stream.empty());
    }

    private static List<RpmPackage> everyVersion(Resolver resolver, String name, Set<Flag> flags) {
        List<RpmPackage> found = Stream.of(
                        file(resolver, name).map(List::of).orElseGet(() -> resolver.find(name)),
                        obsVariants(resolver, name))
                .flatMap(List::stream)
                .distinct()
                .toList();
        boolean sources = flags.contains(Flag.SOURCE)
                || (!flags.contains(Flag.BINARY) && found.stream().anyMatch(RpmPackage::isSource));
        List<RpmPackage> ofKind =
                found.stream().filter(pkg -> pkg.isSource() == sources).toList();
        return !ofKind.isEmpty() ? ofKind : List.of(sources ? resolver.source(name) : resolver.binary(name));
    }
}
