package org.rpm4j.metadata;

import static org.rpm4j.internal.format.DependencyFlags.STRONG;

import java.util.List;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.Headers;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.collect.ComputedList;

/** The three parallel tags that store one list of dependencies. */
record DependencyTags(Tag<List<String>> names, Tag<List<Long>> flags, Tag<List<String>> versions) {
    static final DependencyTags ORDER = new DependencyTags(Tag.ORDER_NAME, Tag.ORDER_FLAGS, Tag.ORDER_VERSION);
    private static final DependencyTags OLD_SUGGESTS =
            new DependencyTags(Tag.OLD_SUGGESTS_NAME, Tag.OLD_SUGGESTS_FLAGS, Tag.OLD_SUGGESTS_VERSION);
    private static final DependencyTags OLD_ENHANCES =
            new DependencyTags(Tag.OLD_ENHANCES_NAME, Tag.OLD_ENHANCES_FLAGS, Tag.OLD_ENHANCES_VERSION);

    /**
     * Reads the dependencies of one kind. A weak kind without its own tags falls back to the legacy OLDSUGGESTS or
     * OLDENHANCES tags, where the STRONG flag marks Recommends and Supplements.
     */
    static List<Dependency> read(Headers headers, DependencyKind kind) {
        List<Dependency> current = of(kind).read(headers);
        if (!current.isEmpty()) return current;
        return switch (kind) {
            case RECOMMENDS -> OLD_SUGGESTS.readOld(headers, STRONG);
            case SUGGESTS -> OLD_SUGGESTS.readOld(headers, 0);
            case SUPPLEMENTS -> OLD_ENHANCES.readOld(headers, STRONG);
            case ENHANCES -> OLD_ENHANCES.readOld(headers, 0);
            default -> current;
        };
    }

    List<Dependency> read(Headers headers) {
        List<String> name = Columns.list(headers.header(), names);
        if (name.isEmpty()) return List.of();
        List<Long> flag = Columns.optional(headers, flags, name.size());
        List<String> version = Columns.optional(headers, versions, name.size());
        return new ComputedList<>(
                name.size(),
                i -> Dependency.of(
                        name.get(i),
                        flag.isEmpty() ? 0 : flag.get(i).intValue(),
                        version.isEmpty() ? "" : version.get(i)));
    }

    private List<Dependency> readOld(Headers headers, int strength) {
        return read(headers).stream()
                .filter(dependency -> (dependency.flags() & STRONG) == strength)
                .toList();
    }

    private static DependencyTags of(DependencyKind kind) {
        return switch (kind) {
            case REQUIRES -> new DependencyTags(Tag.REQUIRE_NAME, Tag.REQUIRE_FLAGS, Tag.REQUIRE_VERSION);
            case PROVIDES -> new DependencyTags(Tag.PROVIDE_NAME, Tag.PROVIDE_FLAGS, Tag.PROVIDE_VERSION);
            case CONFLICTS -> new DependencyTags(Tag.CONFLICT_NAME, Tag.CONFLICT_FLAGS, Tag.CONFLICT_VERSION);
            case OBSOLETES -> new DependencyTags(Tag.OBSOLETE_NAME, Tag.OBSOLETE_FLAGS, Tag.OBSOLETE_VERSION);
            case RECOMMENDS -> new DependencyTags(Tag.RECOMMEND_NAME, Tag.RECOMMEND_FLAGS, Tag.RECOMMEND_VERSION);
            case SUGGESTS -> new DependencyTags(Tag.SUGGEST_NAME, Tag.SUGGEST_FLAGS, Tag.SUGGEST_VERSION);
            case SUPPLEMENTS -> new DependencyTags(Tag.SUPPLEMENT_NAME, Tag.SUPPLEMENT_FLAGS, Tag.SUPPLEMENT_VERSION);
            case ENHANCES -> new DependencyTags(Tag.ENHANCE_NAME, Tag.ENHANCE_FLAGS, Tag.ENHANCE_VERSION);
        };
    }
}
