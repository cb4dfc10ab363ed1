package org.rpm4j.internal.frontend;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.repo.DependentsOption;
import org.rpm4j.repo.Resolution;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.SelfBuildOption;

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
                resolver.dependencies(names.stream().map(resolver::source).toList());
            case SELFBUILD ->
                resolver.selfBuild(
                        names.stream()
                                .map(flags.contains(Flag.SOURCE) ? resolver::source : resolver::binary)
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

    private static <E> Stream<E> chosen(Set<Flag> flags, Flag flag, E option, Flag otherFlag, E otherOption) {
        return Stream.concat(
                flags.contains(flag) ? Stream.of(option) : Stream.empty(),
                flags.contains(otherFlag) ? Stream.of(otherOption) : Stream.empty());
    }

    private static List<RpmPackage> everyVersion(Resolver resolver, String name, Set<Flag> flags) {
        List<RpmPackage> found = resolver.find(name);
        boolean sources = flags.contains(Flag.SOURCE)
                || (!flags.contains(Flag.BINARY) && found.stream().anyMatch(RpmPackage::isSource));
        List<RpmPackage> ofKind =
                found.stream().filter(pkg -> pkg.isSource() == sources).toList();
        return !ofKind.isEmpty() ? ofKind : List.of(sources ? resolver.source(name) : resolver.binary(name));
    }
}
