package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.HashMap;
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

    static Map<String, Object> of(Transaction plan) {
        List<Object> added = new ArrayList<>();
        Map<RpmPackage, Object> removed = new HashMap<>();
        for (Transaction.Action action : plan.actions()) {
            Map<String, Object> fields = of(action.rpmPackage());
            fields.putAll(Json.object(
                    "action",
                    action.kind(),
                    "reason",
                    action.reason(),
                    "chain",
                    Json.array(action.chain(), ResultJson::of)));
            if (action.kind() == Transaction.Kind.REMOVE) {
                removed.put(action.rpmPackage(), fields);
                continue;
            }
            fields.put("replaces", action.replaced());
            added.add(fields);
            for (RpmPackage old : action.replaced()) {
                Map<String, Object> gone = of(old);
                boolean sameName = old.name().equals(action.rpmPackage().name());
                gone.putAll(Json.object(
                        "action", sameName ? action.kind() : "obsolete", "replacedBy", action.rpmPackage()));
                if (sameName || !removed.containsKey(old)) removed.put(old, gone);
            }
        }
        return withWarnings(
                Json.object(
                        "added",
                        added,
                        "removed",
                        plan.removed().stream().map(removed::get).toList(),
                        "skipped",
                        Json.array(
                                plan.skipped().entrySet(),
                                entry -> Json.object("nevra", entry.getKey(), "reason", entry.getValue())),
                        "problems",
                        Json.array(plan.problems(), problem -> of(problem, problem.requiredBy())),
                        "downloadSize",
                        plan.downloadSize(),
                        "installedSizeChange",
                        plan.installedSizeChange()),
                plan.warnings());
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
