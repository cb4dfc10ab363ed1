package org.rpm4j.scheduler.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.rpm4j.internal.text.Suggestions;

/** Finds the nodes that a goal needs. */
public final class Goals {
    private Goals() {}

    public static List<Node> targets(Graph graph, List<Capability> packages, List<Capability> tests, boolean strict) {
        List<Node> targets = new ArrayList<>();
        if (packages.isEmpty())
            graph.nodes().stream()
                    .filter(node -> node.constraint != null && node.equals(graph.index.exact(node.constraint)))
                    .forEach(targets::add);
        if (tests.isEmpty()) targets.addAll(graph.nodes(NodeKind.TEST));
        for (Capability wanted : packages) find(graph, wanted, strict).ifPresent(targets::add);
        for (Capability wanted : tests)
            find(graph, wanted, strict).flatMap(graph::testOf).ifPresent(targets::add);
        return targets;
    }

    private static Optional<Node> find(Graph graph, Capability wanted, boolean strict) {
        Optional<Node> found = Stream.of(graph.findExact(wanted), graph.findBest(wanted))
                .flatMap(Optional::stream)
                .min(Comparator.comparing(node -> node.type != NodeKind.RUN));
        if (found.isEmpty() && strict)
            throw new IllegalArgumentException("nothing in the graph provides " + wanted
                    + Suggestions.didYouMean(wanted.name(), graph.index.names()));
        return found;
    }

    public static Set<Node> withLayers(Collection<Node> targets, int layers) {
        Set<Node> all = new LinkedHashSet<>(targets);
        Set<Node> passed = new HashSet<>();
        List<Node> layer = List.copyOf(all);
        for (int i = 0; i < layers && !layer.isEmpty(); i++) {
            Deque<Node> queue = new ArrayDeque<>(layer);
            layer = new ArrayList<>();
            while (!queue.isEmpty()) {
                for (Node dependent : queue.remove().dependents()) {
                    if (dependent.type == NodeKind.RUN || dependent.type == NodeKind.TEST) {
                        if (all.add(dependent)) layer.add(dependent);
                    } else if (dependent.type != NodeKind.GOAL && passed.add(dependent)) {
                        queue.add(dependent);
                    }
                }
            }
        }
        return all;
    }
}
