package org.rpm4j.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.scheduler.BuildGraph;
import org.rpm4j.scheduler.BuildNode;
import org.rpm4j.scheduler.BuildReport;
import org.rpm4j.scheduler.NodeType;
import org.rpm4j.scheduler.Scheduler;

/** Compares the scheduler's total time with the lower bound and with first-in-first-out, when every source is built. */
final class Simulation {
    private final BuildGraph graph;
    private final List<String> prebuilt;
    private final Path out;
    private final Map<String, Duration> durations = new HashMap<>();

    private record Running(long end, BuildNode node) {}

    Simulation(BuildGraph graph, List<String> prebuilt, Path out) {
        this.graph = graph;
        this.prebuilt = prebuilt;
        this.out = out;
        // Log-normal around two minutes: most builds are short, and a few take hours.
        Random random = new Random(1);
        graph.nodes(NodeType.BUILD)
                .forEach(build -> durations.put(
                        fileName(build), Duration.ofSeconds(1 + (long) (120 * Math.exp(1.2 * random.nextGaussian())))));
    }

    private static String fileName(BuildNode build) {
        return build.sourceRpm().orElseThrow().replaceFirst(".*/", "");
    }

    private long nanos(BuildNode node) {
        return node.type() == NodeType.BUILD
                ? requireNonNull(durations.get(fileName(node))).toNanos()
                : 0;
    }

    void report(Table table) throws IOException {
        for (int workers : List.of(4, 16, 32, 64)) {
            BuildReport report = plan(workers, durations);
            PkgGraph<BuildNode> acyclic = report.graph().toPkgGraph();
            double bound = Math.max(
                    (double) acyclic.criticalPath(this::nanos).weight(),
                    acyclic.nodes().stream()
                                    .mapToDouble(node -> (double) nanos(node))
                                    .sum()
                            / workers);
            table.within(
                    "Simulated build, " + workers + " workers, true durations known",
                    (double) report.elapsed().toNanos(),
                    "the lower bound",
                    bound,
                    1.1);
            table.within(
                    "The same, in the order planned from wrong durations",
                    (double) replay(acyclic, workers, inPlannedOrder(workers)),
                    "the lower bound",
                    bound,
                    0);
            table.within(
                    "The same, first in, first out",
                    (double) replay(acyclic, workers, new ArrayDeque<>()),
                    "the lower bound",
                    bound,
                    0);
        }
    }

    private BuildReport plan(int workers, Map<String, Duration> expected) throws IOException {
        return Scheduler.builder(out)
                .jobs(workers)
                .prebuilt(prebuilt)
                .useCache(false)
                .assumeAvailable(true)
                .trustImplicit(true)
                .expectedDurations(expected)
                .build()
                .dryRun(graph);
    }

    /**
     * Returns a queue in the order that the scheduler starts builds when its estimates are typically off by a factor of
     * two.
     */
    private Queue<BuildNode> inPlannedOrder(int workers) throws IOException {
        Random random = new Random(2);
        Map<String, Duration> wrong = new TreeMap<>(durations);
        wrong.replaceAll((source, truth) ->
                Duration.ofMillis((long) (truth.toMillis() * Math.exp(0.7 * random.nextGaussian()))));
        Map<String, Integer> places = new HashMap<>();
        plan(workers, wrong).builds().forEach(build -> places.put(build.sourceRpm(), places.size()));
        return new PriorityQueue<>(Comparator.comparing(build -> places.getOrDefault(fileName(build), 0)));
    }

    /** Returns the time that all builds take if a free worker always takes the head of the queue. */
    private long replay(PkgGraph<BuildNode> acyclic, int workers, Queue<BuildNode> queued) {
        Map<BuildNode, Integer> waiting = new HashMap<>();
        acyclic.nodes()
                .forEach(node -> waiting.put(node, acyclic.dependencies(node).size()));
        Deque<BuildNode> unblocked = new ArrayDeque<>(acyclic.leaves());

        Queue<Running> running = new PriorityQueue<>(Comparator.comparingLong(Running::end));
        Consumer<BuildNode> finish = node -> acyclic.dependents(node).stream()
                .filter(dependent -> waiting.merge(dependent, -1, Integer::sum) == 0)
                .forEach(unblocked::add);
        long now = 0;
        while (true) {
            for (BuildNode node = unblocked.poll(); node != null; node = unblocked.poll())
                (nanos(node) > 0 ? (Consumer<BuildNode>) queued::add : finish).accept(node);
            while (running.size() < workers && !queued.isEmpty())
                running.add(new Running(now + nanos(queued.element()), queued.remove()));
            if (running.isEmpty()) return now;
            now = running.element().end();
            finish.accept(running.remove().node());
        }
    }
}
