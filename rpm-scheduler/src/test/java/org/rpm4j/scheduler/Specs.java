package org.rpm4j.scheduler;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.testkit.TestPackage;

/**
 * Describes sources in short, as in {@code "A; br: B >= 1; r: C; tests"}, and builds them with an agent that writes
 * real packages. Each has version 1 unless it says otherwise, as in {@code "B = 2"}.
 */
final class Specs implements BuildAgent {
    final List<String> log = new CopyOnWriteArrayList<>();
    final Map<String, List<String>> dependencies = new ConcurrentHashMap<>();
    final Set<String> failing = new HashSet<>();
    final Map<String, UnaryOperator<TestPackage>> extras = new HashMap<>();

    static BuildGraph graph(String... sources) {
        return BuildGraph.of(Arrays.stream(sources).map(Specs::entry).toList());
    }

    static SpecEntry entry(String text) {
        String[] parts = text.split("; ", -1);
        Constraint provides = Constraint.parse(parts[0].contains("=") ? parts[0] : parts[0] + " = 1");
        SpecEntry entry = SpecEntry.of(provides, parts[0].replace(" = ", "") + ".src.rpm", rpm(provides.name()));
        for (String part : parts) {
            if (part.startsWith("br: ")) entry = entry.withBuildRequires(constraints(part));
            if (part.startsWith("r: ")) entry = entry.withRequires(constraints(part));
            if (part.equals("tests")) entry = entry.withTests(List.of());
        }
        return entry;
    }

    private static List<Constraint> constraints(String part) {
        return Arrays.stream(part.substring(part.indexOf(' ') + 1).split(" & ", -1))
                .map(Constraint::parse)
                .toList();
    }

    static String rpm(String name) {
        return name + "-1-1.noarch.rpm";
    }

    static BuildNode find(BuildGraph graph, String constraint) {
        return graph.findBest(Constraint.parse(constraint)).orElseThrow();
    }

    static List<String> edges(BuildGraph graph) {
        return graph.toPkgGraph().edges().stream()
                .map(edge -> edge.toString().replace(" = 1", "").replace(".src.rpm", ""))
                .toList();
    }

    static List<String> states(List<JobStatus> jobs) {
        return jobs.stream()
                .map(job -> job.toString().replaceFirst("(-1-1)?\\.src\\.rpm", ""))
                .toList();
    }

    @Override
    public boolean run(BuildRequest request) throws IOException {
        String name =
                SourcePackage.packageName(request.sourceRpm().getFileName().toString());
        String job = (request.kind() == JobKind.TEST ? "test " : "") + name;
        log.add(job);
        dependencies.put(
                job,
                request.dependencies().stream()
                        .map(file -> SourcePackage.packageName(SourcePackage.fileName(file)))
                        .toList());
        extras.getOrDefault(name, UnaryOperator.identity())
                .apply(TestPackage.named(name))
                .writeTo(request.outputFolder());
        return !failing.contains(job);
    }
}
