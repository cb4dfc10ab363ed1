package org.rpm4j.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.version.Evr;
import org.rpm4j.write.internal.layout.HeaderWriter;

/** The dependencies of a package, sorted as rpmbuild sorts them. */
final class Dependencies {
    static final Comparator<Dependency> ORDER = Comparator.<Dependency, byte[]>comparing(
                    dependency -> dependency.name().getBytes(UTF_8), Arrays::compareUnsigned)
            .thenComparing(Dependencies::version)
            .thenComparingInt(Dependency::flags);

    private final Map<DependencyKind, Set<Dependency>> byKind = new EnumMap<>(DependencyKind.class);

    static String version(Dependency dependency) {
        return dependency.evr().map(Evr::toString).orElse("");
    }

    Dependencies copy() {
        Dependencies copy = new Dependencies();
        byKind.forEach((kind, set) -> set.forEach(dependency -> copy.add(kind, dependency, 0)));
        return copy;
    }

    void add(DependencyKind kind, Dependency dependency, int flags) {
        byKind.computeIfAbsent(kind, key -> new TreeSet<>(ORDER))
                .add(Dependency.of(dependency.name(), dependency.flags() | flags, version(dependency)));
    }

    void requireRpmlib(String name, String since) {
        add(
                DependencyKind.REQUIRES,
                Dependency.of("rpmlib(" + name + ")", DependencyFlags.LESS | DependencyFlags.EQUAL, since),
                DependencyFlags.RPMLIB);
    }

    /**
     * Adds the {@code rpmlib()} requirements for the syntax that the dependencies use: tilde, caret and rich
     * dependencies.
     */
    void requireRpmlibForSyntax() {
        List<Dependency> all = byKind.values().stream().flatMap(Set::stream).toList();
        String versions = all.stream()
                .map(dependency -> dependency.isRich() ? dependency.name() : version(dependency))
                .collect(Collectors.joining());
        if (versions.contains("~")) requireRpmlib("TildeInVersions", "4.10.0-1");
        if (versions.contains("^")) requireRpmlib("CaretInVersions", "4.15.0-1");
        if (all.stream().anyMatch(Dependency::isRich)) requireRpmlib("RichDependencies", "4.12.0-1");
    }

    void writeTags(HeaderWriter header) {
        byKind.forEach((kind, set) -> writeTags(
                header,
                List.copyOf(set),
                switch (kind) {
                    case REQUIRES -> List.of(Tag.REQUIRE_NAME, Tag.REQUIRE_VERSION, Tag.REQUIRE_FLAGS);
                    case PROVIDES -> List.of(Tag.PROVIDE_NAME, Tag.PROVIDE_VERSION, Tag.PROVIDE_FLAGS);
                    case CONFLICTS -> List.of(Tag.CONFLICT_NAME, Tag.CONFLICT_VERSION, Tag.CONFLICT_FLAGS);
                    case OBSOLETES -> List.of(Tag.OBSOLETE_NAME, Tag.OBSOLETE_VERSION, Tag.OBSOLETE_FLAGS);
                    case RECOMMENDS -> List.of(Tag.RECOMMEND_NAME, Tag.RECOMMEND_VERSION, Tag.RECOMMEND_FLAGS);
                    case SUGGESTS -> List.of(Tag.SUGGEST_NAME, Tag.SUGGEST_VERSION, Tag.SUGGEST_FLAGS);
                    case SUPPLEMENTS -> List.of(Tag.SUPPLEMENT_NAME, Tag.SUPPLEMENT_VERSION, Tag.SUPPLEMENT_FLAGS);
                    case ENHANCES -> List.of(Tag.ENHANCE_NAME, Tag.ENHANCE_VERSION, Tag.ENHANCE_FLAGS);
                }));
    }

    /**
     * Writes dependencies as three parallel arrays.
     *
     * @param tags the name, version and flags tags, in that order
     */
    static void writeTags(HeaderWriter header, List<Dependency> list, List<Tag<?>> tags) {
        header.texts(tags.get(0), list.stream().map(Dependency::name).toList());
        header.texts(tags.get(1), list.stream().map(Dependencies::version).toList());
        header.numbers(tags.get(2), list, Dependency::flags);
    }
}
