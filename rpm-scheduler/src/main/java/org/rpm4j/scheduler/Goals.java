package org.rpm4j.scheduler;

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
final class Goals {
    private Goals() {}

    static List<BuildNode> targets(
            BuildGraph graph, List<Constraint> packages, List<Constraint> tests, boolean strict) {
        List<BuildNode> targets = new ArrayList<>();
        if (packages.isEmpty())
            graph.nodes().stream()
                    .filter(node -> node.constraint != null && node.equals(graph.index.exact(node.constraint)))
                    .forEach(targets::add);
        if (tests.isEmpty()) targets.addAll(graph.nodes(NodeType.TEST));
        for (Constraint wanted : packages) find(graph, wanted, strict).ifPresent(targets::add);
        for (Constraint wanted : tests)
            find(graph, wanted, strict).flatMap(graph::testOf).ifPresent(targets::add);
        return targets;
    }

    private static Optional<BuildNode> find(BuildGraph graph, Constraint wanted, boolean strict) {
        Optional<BuildNode> found = Stream.of(graph.findExact(wanted), graph.findBest(wanted))
                .flatMap(Optional::stream)
                .min(Comparator.comparing(node -> node.type != NodeType.RUN));
        if (found.isEmpty() && strict)
            throw new IllegalArgumentException("nothing in the graph provides " + wanted
                    + Suggestions.didYouMean(wanted.name(), graph.index.names()));
        return found;
    }

    static Set<BuildNode> withLayers(Collection<BuildNode> targets, int layers) {
        Set<BuildNode> all = new LinkedHashSet<>(targets);
        Set<BuildNode> passed = new HashSet<>();
        List<BuildNode> layer = List.copyOf(all);
        for (int i = 0; i < layers && !layer.isEmpty(); i++) {
            Deque<BuildNode> queue = new ArrayDeque<>(layer);
            layer = new ArrayList<>();
            while (!queue.isEmpty()) {
                for (BuildNode dependent : queue.remove().dependents()) {
                    if (dependent.type == NodeType.RUN || dependent.type == NodeType.TEST) {
                        if (all.add(dependent)) layer.add(dependent);
                    } else if (dependent.type != NodeType.GOAL && passed.add(dependent)) {
                        queue.add(dependent);
                    }
                }
            }
        }
        return all;
    }
}
