package org.rpm4j.repo;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.graph.Cut;
import org.rpm4j.graph.Cycle;
import org.rpm4j.repo.internal.json.Json;

/** Builds the values that the {@code toJson} methods write. */
final class ResultJson {
    private ResultJson() {}

    static Map<String, Object> of(Resolution result) {
        return withWarnings(
                Json.object(
                        "roots",
                        result.roots(),
                        "packages",
                        Json.array(result.packages(), ResultJson::of),
                        "edges",
                        Json.array(result.links(), ResultJson::of),
                        "cycles",
                        Json.array(result.graph().cycles(), Cycle::nodes),
                        "problems",
                        Json.array(result.problems(), problem -> of(problem, problem.requiredBy())),
                        "counts",
                        result.countsByRepository()),
                result.warnings());
    }

    static Map<String, Object> of(RpmPackage pkg) {
        Map<String, Object> fields =
                Json.object("nevra", pkg, "name", pkg.name(), "source", pkg.sourceRpm(), "repo", pkg.repository());
        pkg.publicUrl().ifPresent(url -> fields.put("download", url.toString()));
        return fields;
    }

    static Map<String, Object> of(Link link) {
        return Json.object(
                "from", link.from(), "to", link.to(), "kind", link.kind(), "requirement", link.requirement());
    }

    static Map<String, Object> of(Problem problem, Optional<RpmPackage> subject) {
        return Json.object(
                "package",
                subject,
                "requirement",
                problem.requirement(),
                "message",
                problem.message(),
                "reason",
                problem.reason(),
                "requiredBy",
                problem.requiredBy(),
                "chain",
                Json.array(problem.chain(), ResultJson::of));
    }

    static Map<String, Object> of(BuildOrder order) {
        return withWarnings(
                Json.object(
                        "waves",
                        order.waves(),
                        "prebuilt",
                        Json.array(order.prebuilt(), Cut::node),
                        "cycles",
                        Json.array(order.prebuilt(), cut -> cut.cycle().nodes()),
                        "problems",
                        Json.array(order.problems(), problem -> of(problem, problem.requested()))),
                order.warnings());
    }

    private static Map<String, Object> withWarnings(Map<String, Object> fields, List<String> warnings) {
        if (!warnings.isEmpty()) fields.put("warnings", warnings);
        return fields;
    }
}
