package org.rpm4j.scheduler.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Operator;
import org.rpm4j.version.Evr;

/** Finds run and remote nodes by name, and builds and tests by source package. */
public final class NodeIndex {
    private static final Comparator<Node> BY_BOUND = Comparator.comparing((Node node) -> node.type == NodeKind.RUN)
            .thenComparing(
                    node -> requireNonNull(node.constraint).lowerBound().orElse(null),
                    Comparator.nullsFirst(Comparator.<Evr>naturalOrder()))
            .thenComparing(node -> !requireNonNull(node.constraint)
                    .conditions()
                    .get(0)
                    .operator()
                    .equals(Optional.of(Operator.EQUAL)));

    /** Remote nodes first, and each kind by rising version, so that the last match is the best. */
    private final Map<String, List<Node>> byName = new HashMap<>();

    public final Map<String, Node> builds = new HashMap<>();
    public final Map<String, Node> tests = new HashMap<>();
    final Map<String, Node> goals = new HashMap<>();

    void add(Node node) {
        switch (node.type) {
            case BUILD -> builds.putIfAbsent(node.source.fileName(), node);
            case TEST -> tests.putIfAbsent(node.source.fileName(), node);
            case GOAL -> goals.putIfAbsent(node.goalName, node);
            case RUN, REMOTE -> {
                List<Node> named = byName.computeIfAbsent(node.name(), name -> new ArrayList<>(1));
                int at = named.size();
                while (at > 0 && BY_BOUND.compare(named.get(at - 1), node) > 0) at--;
                named.add(at, node);
            }
            default -> {}
        }
    }

    void remove(Node node) {
        builds.remove(node.source.fileName(), node);
        tests.remove(node.source.fileName(), node);
        goals.remove(node.goalName, node);
        List<Node> named = byName.get(node.name());
        if (named != null) named.remove(node);
    }

    Set<String> names() {
        return byName.keySet();
    }

    /** Returns the last node with a name that matches a predicate, or null. */
    @Nullable
    Node last(String name, Predicate<Node> test) {
        List<Node> named = byName.getOrDefault(name, List.of());
        for (int i = named.size() - 1; i >= 0; i--) {
            if (test.test(named.get(i))) return named.get(i);
        }
        return null;
    }

    @Nullable
    Node exact(Capability wanted) {
        Node newest = last(wanted.name(), node -> wanted.equals(node.constraint));
        // Of clones, the original counts.
        return newest == null
                ? null
                : byName.getOrDefault(wanted.name(), List.of()).stream()
                        .filter(node -> node.type == newest.type && wanted.equals(node.constraint))
                        .findFirst()
                        .orElseThrow();
    }

    @Nullable
    public Node bestLocal(Capability wanted) {
        for (Capability alternative : wanted.alternatives()) {
            Node found = last(
                    alternative.name(),
                    node -> node.type == NodeKind.RUN && alternative.overlaps(requireNonNull(node.constraint)));
            if (found != null) return found;
        }
        return null;
    }
}
