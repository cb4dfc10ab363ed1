package org.rpm4j.repo;

import java.util.Map;
import java.util.Optional;
import org.rpm4j.graph.Cut;
import org.rpm4j.graph.Cycle;
import org.rpm4j.repo.internal.json.Json;

/** Builds the values that the {@code toJson} methods write. */
final class AnswerJson {
    private AnswerJson() {}

    static Map<String, Object> of(Resolution answer) {
        return Json.object(
                "roots",
                answer.roots(),
                "packages",
                Json.array(answer.packages(), AnswerJson::of),
                "edges",
                Json.array(answer.links(), AnswerJson::of),
                "cycles",
                Json.array(answer.graph().cycles(), Cycle::nodes),
                "problems",
                Json.array(answer.problems(), problem -> of(problem, problem.requiredBy())),
                "counts",
                answer.countsByRepository());
    }

    static Map<String, Object> of(RpmPackage member) {
        Map<String, Object> fields = Json.object(
                "nevra", member, "name", member.name(), "source", member.sourceRpm(), "repo", member.repository());
        member.publicUrl().ifPresent(url -> fields.put("download", url.toString()));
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
                Json.array(problem.chain(), AnswerJson::of));
    }

    static Map<String, Object> of(BuildOrder order) {
        return Json.object(
                "waves",
                order.waves(),
                "prebuilt",
                Json.array(order.prebuilt(), Cut::node),
                "cycles",
                Json.array(order.prebuilt(), cut -> cut.cycle().nodes()),
                "problems",
                Json.array(order.problems(), problem -> of(problem, problem.requested())));
    }
}
