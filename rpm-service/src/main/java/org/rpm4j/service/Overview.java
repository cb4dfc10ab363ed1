package org.rpm4j.service;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.repo.CatalogEntry;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.json.Json;

/**
 * Computes the catalog summary for the start page: repositories, broken packages, dependency cycles and the most
 * required packages.
 */
final class Overview {
    private static final int MOST_NEEDED = 12;

    private Overview() {}

    static Map<String, Object> of(List<CatalogEntry> entries, Resolver resolver) {
        List<Problem> broken = resolver.check();
        PkgGraph<RpmPackage> graph = resolver.dependencies(resolver.packages().stream()
                        .filter(pkg -> !pkg.isSource()
                                && List.of(resolver.arch(), "noarch").contains(pkg.arch()))
                        .toList())
                .graph();
        List<Component<RpmPackage>> loops = graph.components().stream()
                .filter(Component::isLoop)
                .sorted(Comparator.comparingInt(loop -> -loop.nodes().size()))
                .toList();
        return Json.object(
                "repositories",
                        Json.array(
                                entries,
                                entry -> Json.object(
                                        "name",
                                        entry.name(),
                                        "enabled",
                                        entry.isEnabled(),
                                        "binaries",
                                        entry.binaryCount(),
                                        "sources",
                                        entry.sourceCount())),
                "brokenCount", broken.size(),
                "broken",
                        broken.stream()
                                .map(problem -> entry(problem.requested().orElseThrow(), "reason", problem.reason()))
                                .toList(),
                "loopCount", loops.size(),
                "loops",
                        loops.stream()
                                .map(loop -> entry(
                                        loop.nodes().get(0),
                                        "size",
                                        loop.nodes().size()))
                                .toList(),
                "needed",
                        graph.nodes().stream()
                                .map(pkg -> Map.entry(pkg, graph.dependents(pkg).size()))
                                .filter(count -> count.getValue() > 0)
                                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                                .limit(MOST_NEEDED)
                                .map(count -> entry(count.getKey(), "dependents", count.getValue()))
                                .toList());
    }

    private static Map<String, Object> entry(RpmPackage pkg, String field, Object value) {
        return Json.object("name", pkg.name(), "nevra", pkg, "source", pkg.isSource(), field, value);
    }
}
