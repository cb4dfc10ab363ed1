package org.rpm4j.repo;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.graph.Cycle;
import org.rpm4j.repo.internal.json.Json;

/** Answers in the JSON shapes that the commands share. */
public final class AnswerJson {
    private AnswerJson() {}

    public static Map<String, Object> of(Resolution answer) {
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

    public static Map<String, Object> of(RpmPackage member) {
        Map<String, Object> fields = Json.object(
                "nevra", member, "name", member.name(), "source", member.sourceRpm(), "repo", member.repository());
        member.publicUrl().ifPresent(url -> fields.put("download", url.toString()));
        return fields;
    }

    public static Map<String, Object> of(Link link) {
        return Json.object(
                "from", link.from(), "to", link.to(), "kind", link.kind(), "requirement", link.requirement());
    }

    public static Map<String, Object> of(Problem problem, Optional<RpmPackage> subject) {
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

    /** Returns problems under the packages that were asked for. */
    public static List<Object> byRequest(List<Problem> problems) {
        return Json.array(problems, problem -> of(problem, problem.requested()));
    }

    public static Map<String, Object> onlyProblems(List<Object> problems) {
        return Json.object(
                "roots",
                List.of(),
                "packages",
                List.of(),
                "edges",
                List.of(),
                "cycles",
                List.of(),
                "problems",
                problems);
    }
}
