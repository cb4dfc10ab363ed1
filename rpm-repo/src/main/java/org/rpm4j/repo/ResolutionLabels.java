package org.rpm4j.repo;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.graph.format.Rendering;

/** Supplies the labels and tooltips for rendering a resolution. */
final class ResolutionLabels {
    private static final int MAX_NAMES = 3;

    private ResolutionLabels() {}

    static Rendering<RpmPackage> of(Resolution result) {
        List<RpmPackage> roots = result.roots();
        Map<Optional<RpmPackage>, List<String>> problems = result.problems().stream()
                .collect(Collectors.groupingBy(
                        problem -> problem.requiredBy().filter(result.graph()::contains),
                        Collectors.mapping(
                                problem -> problem.requiredBy()
                                                .filter(result.graph()::contains)
                                                .isPresent()
                                        ? problem.reason()
                                        : problem.message(),
                                Collectors.toList())));
        // If every package is a root, the roots are useless as starting points.
        boolean allRoots = roots.size() == result.graph().nodes().size() && roots.size() != 1;
        return Rendering.of(result.graph())
                .title(
                        allRoots
                                ? "Dependencies among " + roots.size() + " packages"
                                : (result.isReverse() ? "What needs " : "Dependencies of ")
                                        + abbreviate(roots.stream()
                                                .map(RpmPackage::name)
                                                .distinct()
                                                .toList()))
                .roots(allRoots ? List.of() : roots)
                .reverse(result.isReverse())
                .kind(pkg -> pkg.isSource() ? "source" : "")
                .details(ResolutionLabels::details)
                .edgeLabel(edge -> abbreviate(result.links(edge.from(), edge.to()).stream()
                        .map(link -> link.requirement().toString())
                        .distinct()
                        .toList()))
                .edgeKind(edge -> result.links(edge.from(), edge.to()).stream()
                        .map(Link::kind)
                        .sorted()
                        .findFirst()
                        .orElseThrow()
                        .name()
                        .toLowerCase(Locale.ROOT))
                .problems(
                        pkg -> problems.getOrDefault(Optional.of(pkg), List.of()),
                        Stream.concat(
                                        problems.getOrDefault(Optional.empty(), List.of()).stream(),
                                        result.warnings().stream().map(warning -> "warning: " + warning))
                                .toList());
    }

    private static String abbreviate(List<String> names) {
        return names.size() <= MAX_NAMES
                ? String.join(", ", names)
                : String.join(", ", names.subList(0, MAX_NAMES - 1)) + " and " + (names.size() - MAX_NAMES + 1)
                        + " more";
    }

    private static Map<String, String> details(RpmPackage pkg) {
        Map<String, String> details = new LinkedHashMap<>();
        pkg.summary().ifPresent(value -> details.put("summary", value));
        pkg.repository().ifPresent(value -> details.put("repository", value));
        pkg.sourceRpm().ifPresent(value -> details.put("source", value));
        pkg.publicUrl().ifPresent(value -> details.put("download", value.toString()));
        pkg.license().ifPresent(value -> details.put("license", value));
        pkg.url().ifPresent(value -> details.put("homepage", value));
        return details;
    }
}
