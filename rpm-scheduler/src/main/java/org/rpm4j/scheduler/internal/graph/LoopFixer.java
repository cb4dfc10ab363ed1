package org.rpm4j.scheduler.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.Cycle;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.Ordering;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.graph.Strength;

/**
 * Makes a build graph acyclic. Each loop of run nodes counts as one node while build edges are cut. It gets its meta
 * node only afterwards, so that a meta node never hides an edge that could have been cut.
 */
final class LoopFixer {
    /** The ways to cut an edge, in order of preference. */
    private enum Fix {
        AS_BEFORE,
        PREBUILT,
        UPSTREAM,
        UPSTREAM_BY_NAME,
        NONE
    }

    private final Graph graph;
    private final LoopOptions fixes;
    private final Map<Node, Node> leaders = new HashMap<>();
    private final Map<Node, Fix> fixByTarget = new HashMap<>();
    private final Map<Node, Boolean> prebuilt = new HashMap<>();
    private final Map<Node, Node> standIns = new HashMap<>();

    LoopFixer(Graph graph, LoopOptions fixes) {
        this.graph = graph;
        this.fixes = fixes;
    }

    List<UnbrokenLoop> run() {
        List<UnbrokenLoop> unfixed = new ArrayList<>();
        for (List<Node> loop : loops(graph.toPkgGraph())) {
            List<List<Node>> runLoops = loops(among(
                    loop.stream().filter(node -> node.type != NodeKind.BUILD).toList(),
                    (from, to) -> Optional.of(Strength.NORMAL)));
            runLoops.forEach(members -> members.forEach(member -> leaders.put(member, members.get(0))));
            if (loop.stream().anyMatch(node -> node.type == NodeKind.BUILD)) {
                for (Fix fix : List.of(Fix.UPSTREAM_BY_NAME, Fix.UPSTREAM, Fix.PREBUILT, Fix.AS_BEFORE)) cut(loop, fix);
                loops(contracted(loop, (from, to) -> Strength.NORMAL))
                        .forEach(left -> unfixed.add(describe(loop, left)));
            }
            runLoops.forEach(this::addMeta);
        }
        return unfixed;
    }

    private static List<List<Node>> loops(PkgGraph<Node> graph) {
        return graph.components().stream()
                .filter(Component::isLoop)
                .map(Component::nodes)
                .toList();
    }

    private static PkgGraph<Node> among(List<Node> members, BiFunction<Node, Node, Optional<Strength>> strength) {
        Set<Node> inside = new HashSet<>(members);
        PkgGraph.Builder<Node> builder = PkgGraph.builder();
        members.forEach(builder::addNode);
        for (Node from : members) {
            for (Node to : from.needs) {
                if (inside.contains(to)) strength.apply(from, to).ifPresent(given -> builder.addEdge(from, to, given));
            }
        }
        return builder.build();
    }

    private PkgGraph<Node> contracted(List<Node> members, BiFunction<Node, Node, Strength> strength) {
        return among(members, strength.andThen(Optional::of)).map(this::leader);
    }

    private Node leader(Node node) {
        return leaders.getOrDefault(node, node);
    }

    /** Cuts the edges that need this fix, on the cycles that no preferred fix can break. */
    private void cut(List<Node> loop, Fix fix) {
        if (loop.stream()
                .noneMatch(from ->
                        from.type == NodeKind.BUILD && from.needs.stream().anyMatch(to -> fixFor(from, to) == fix)))
            return;
        Ordering<Node> order = contracted(loop, (from, to) -> {
                    int drastic = fixFor(from, to).compareTo(fix);
                    return drastic < 0 ? Strength.WEAK : drastic == 0 ? Strength.NORMAL : Strength.PREREQUISITE;
                })
                .order();
        for (Edge<Node> edge : order.brokenEdges()) {
            if (edge.strength() != Strength.NORMAL) continue;
            for (Node target : edge.from().dependencies()) {
                if (!leader(target).equals(edge.to())) continue;
                edge.from().unlink(target);
                edge.from().link(standIns.computeIfAbsent(target, this::standIn));
            }
        }
    }

    private Fix fixFor(Node from, Node to) {
        if (from.type != NodeKind.BUILD || to.type != NodeKind.RUN) return Fix.NONE;
        Fix fix = fixByTarget.computeIfAbsent(to, this::mildestFix);
        return fix == Fix.PREBUILT
                        && fixes.brokenBefore().test(from, graph.buildOf(to).orElseThrow())
                ? Fix.AS_BEFORE
                : fix;
    }

    private Fix mildestFix(Node run) {
        if (graph.buildOf(run)
                .filter(build -> prebuilt.computeIfAbsent(build, fixes.isPrebuilt()::test))
                .isPresent()) return Fix.PREBUILT;
        if (fixes.upstream() == null) return Fix.NONE;
        UpstreamLookup upstream = new UpstreamLookup(requireNonNull(fixes.upstream()));
        if (upstream.provider(requireNonNull(run.constraint)).isPresent()) return Fix.UPSTREAM;
        return fixes.anyVersion() && upstream.provider(byName(run)).isPresent() ? Fix.UPSTREAM_BY_NAME : Fix.NONE;
    }

    private static Capability byName(Node run) {
        return Capability.of(Dependency.named(run.name()));
    }

    private Node standIn(Node run) {
        Fix fix = fixByTarget.get(run);
        if (fix == Fix.PREBUILT) return graph.addLike(run, graph.capacity(), NodeKind.PREBUILT, NodeStatus.UP_TO_DATE);
        Capability wanted = fix == Fix.UPSTREAM ? requireNonNull(run.constraint) : byName(run);
        Node remote = graph.addRemote(wanted);
        remote.state = NodeStatus.CACHED;
        remote.setRpm(UpstreamLookup.location(new UpstreamLookup(requireNonNull(fixes.upstream()))
                .provider(wanted)
                .orElseThrow()));
        return remote;
    }

    /** Packages that need each other can only be installed together, so what needs one of them needs them all. */
    private void addMeta(List<Node> members) {
        Set<Node> inside = new HashSet<>(members);
        Set<Node> dependents = new LinkedHashSet<>();
        for (Node member : members) {
            for (Node dependent : member.dependents()) {
                dependent.unlink(member);
                if (!inside.contains(dependent)) dependents.add(dependent);
            }
        }
        graph.addMeta(dependents, members);
    }

    private UnbrokenLoop describe(List<Node> whole, List<Node> left) {
        Set<Node> inLoop = new HashSet<>(left);
        List<Node> members =
                whole.stream().filter(node -> inLoop.contains(leader(node))).toList();
        PkgGraph<Node> loop =
                contracted(members, (from, to) -> from.type == NodeKind.BUILD ? Strength.WEAK : Strength.NORMAL);
        Set<String> advice = new TreeSet<>();
        for (Edge<Node> edge : loop.order().brokenEdges()) {
            edge.from().needs.stream()
                    .filter(target -> leader(target).equals(edge.to()))
                    .flatMap(this::behindMeta)
                    .forEach(target -> advice.add(target.source.fileName()));
        }
        return new UnbrokenLoop(
                members.stream()
                        .filter(node -> node.type == NodeKind.BUILD)
                        .map(node -> node.source.fileName())
                        .sorted()
                        .toList(),
                new Cycle<>(loop.findCycle().orElseThrow().nodes().stream()
                        .map(Node::toString)
                        .toList()),
                List.copyOf(advice));
    }

    private Stream<Node> behindMeta(Node node) {
        return node.type == NodeKind.META ? node.needs.stream() : Stream.of(node);
    }
}
