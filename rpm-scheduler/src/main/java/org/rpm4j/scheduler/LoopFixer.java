package org.rpm4j.scheduler;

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
 * Makes a build graph acyclic. Each loop of run nodes counts as one node while builds are cut loose, and gets its meta
 * node only afterwards, so that a meta node never hides an edge that could have been cut.
 */
final class LoopFixer {
    /** What it takes to cut an edge, from the least drastic. */
    private enum Fix {
        AS_BEFORE,
        PREBUILT,
        UPSTREAM,
        UPSTREAM_BY_NAME,
        NONE
    }

    private final BuildGraph graph;
    private final LoopFixes fixes;
    private final Map<BuildNode, BuildNode> leaders = new HashMap<>();
    private final Map<BuildNode, Fix> fixByTarget = new HashMap<>();
    private final Map<BuildNode, Boolean> prebuilt = new HashMap<>();
    private final Map<BuildNode, BuildNode> standIns = new HashMap<>();

    LoopFixer(BuildGraph graph, LoopFixes fixes) {
        this.graph = graph;
        this.fixes = fixes;
    }

    List<BuildLoop> run() {
        List<BuildLoop> unfixed = new ArrayList<>();
        for (List<BuildNode> loop : loops(graph.toPkgGraph())) {
            List<List<BuildNode>> runLoops = loops(among(
                    loop.stream().filter(node -> node.type != NodeType.BUILD).toList(),
                    (from, to) -> Optional.of(Strength.NORMAL)));
            runLoops.forEach(members -> members.forEach(member -> leaders.put(member, members.get(0))));
            if (loop.stream().anyMatch(node -> node.type == NodeType.BUILD)) {
                for (Fix fix : List.of(Fix.UPSTREAM_BY_NAME, Fix.UPSTREAM, Fix.PREBUILT, Fix.AS_BEFORE)) cut(loop, fix);
                loops(contracted(loop, (from, to) -> Strength.NORMAL))
                        .forEach(left -> unfixed.add(describe(loop, left)));
            }
            runLoops.forEach(this::addMeta);
        }
        return unfixed;
    }

    private static List<List<BuildNode>> loops(PkgGraph<BuildNode> graph) {
        return graph.components().stream()
                .filter(Component::isLoop)
                .map(Component::nodes)
                .toList();
    }

    private static PkgGraph<BuildNode> among(
            List<BuildNode> members, BiFunction<BuildNode, BuildNode, Optional<Strength>> strength) {
        Set<BuildNode> inside = new HashSet<>(members);
        PkgGraph.Builder<BuildNode> builder = PkgGraph.builder();
        members.forEach(builder::addNode);
        for (BuildNode from : members) {
            for (BuildNode to : from.needs) {
                if (inside.contains(to)) strength.apply(from, to).ifPresent(given -> builder.addEdge(from, to, given));
            }
        }
        return builder.build();
    }

    private PkgGraph<BuildNode> contracted(
            List<BuildNode> members, BiFunction<BuildNode, BuildNode, Strength> strength) {
        return among(members, strength.andThen(Optional::of)).map(this::leader);
    }

    private BuildNode leader(BuildNode node) {
        return leaders.getOrDefault(node, node);
    }

    /** Cuts the edges that need this fix, on the cycles that no milder fix can break. */
    private void cut(List<BuildNode> loop, Fix fix) {
        if (loop.stream()
                .noneMatch(from ->
                        from.type == NodeType.BUILD && from.needs.stream().anyMatch(to -> fixFor(from, to) == fix)))
            return;
        Ordering<BuildNode> order = contracted(loop, (from, to) -> {
                    int drastic = fixFor(from, to).compareTo(fix);
                    return drastic < 0 ? Strength.WEAK : drastic == 0 ? Strength.NORMAL : Strength.PREREQUISITE;
                })
                .order();
        for (Edge<BuildNode> edge : order.brokenEdges()) {
            if (edge.strength() != Strength.NORMAL) continue;
            for (BuildNode target : edge.from().dependencies()) {
                if (!leader(target).equals(edge.to())) continue;
                edge.from().unlink(target);
                edge.from().link(standIns.computeIfAbsent(target, this::standIn));
            }
        }
    }

    private Fix fixFor(BuildNode from, BuildNode to) {
        if (from.type != NodeType.BUILD || to.type != NodeType.RUN) return Fix.NONE;
        Fix fix = fixByTarget.computeIfAbsent(to, this::mildestFix);
        return fix == Fix.PREBUILT
                        && fixes.brokenBefore.test(from, graph.buildOf(to).orElseThrow())
                ? Fix.AS_BEFORE
                : fix;
    }

    private Fix mildestFix(BuildNode run) {
        if (graph.buildOf(run)
                .filter(build -> prebuilt.computeIfAbsent(build, fixes.isPrebuilt::test))
                .isPresent()) return Fix.PREBUILT;
        if (fixes.upstream == null) return Fix.NONE;
        Upstream upstream = new Upstream(fixes.upstream);
        if (upstream.provider(requireNonNull(run.constraint)).isPresent()) return Fix.UPSTREAM;
        return fixes.anyVersion && upstream.provider(byName(run)).isPresent() ? Fix.UPSTREAM_BY_NAME : Fix.NONE;
    }

    private static Constraint byName(BuildNode run) {
        return Constraint.of(Dependency.named(run.name()));
    }

    private BuildNode standIn(BuildNode run) {
        Fix fix = fixByTarget.get(run);
        if (fix == Fix.PREBUILT) return graph.addLike(run, graph.capacity(), NodeType.PREBUILT, NodeState.UP_TO_DATE);
        Constraint wanted = fix == Fix.UPSTREAM ? requireNonNull(run.constraint) : byName(run);
        BuildNode remote = graph.addRemote(wanted);
        remote.state = NodeState.CACHED;
        remote.setRpm(Upstream.location(
                new Upstream(requireNonNull(fixes.upstream)).provider(wanted).orElseThrow()));
        return remote;
    }

    /** Packages that need each other can only be installed together, so what needs one of them needs them all. */
    private void addMeta(List<BuildNode> members) {
        Set<BuildNode> inside = new HashSet<>(members);
        Set<BuildNode> dependents = new LinkedHashSet<>();
        for (BuildNode member : members) {
            for (BuildNode dependent : member.dependents()) {
                dependent.unlink(member);
                if (!inside.contains(dependent)) dependents.add(dependent);
            }
        }
        graph.addMeta(dependents, members);
    }

    private BuildLoop describe(List<BuildNode> whole, List<BuildNode> left) {
        Set<BuildNode> inLoop = new HashSet<>(left);
        List<BuildNode> members =
                whole.stream().filter(node -> inLoop.contains(leader(node))).toList();
        PkgGraph<BuildNode> loop =
                contracted(members, (from, to) -> from.type == NodeType.BUILD ? Strength.WEAK : Strength.NORMAL);
        Set<String> advice = new TreeSet<>();
        for (Edge<BuildNode> edge : loop.order().brokenEdges()) {
            edge.from().needs.stream()
                    .filter(target -> leader(target).equals(edge.to()))
                    .flatMap(this::behindMeta)
                    .forEach(target -> advice.add(target.source.fileName()));
        }
        return new BuildLoop(
                members.stream()
                        .filter(node -> node.type == NodeType.BUILD)
                        .map(node -> node.source.fileName())
                        .sorted()
                        .toList(),
                new Cycle<>(loop.findCycle().orElseThrow().nodes().stream()
                        .map(BuildNode::toString)
                        .toList()),
                List.copyOf(advice));
    }

    private Stream<BuildNode> behindMeta(BuildNode node) {
        return node.type == NodeType.META ? node.needs.stream() : Stream.of(node);
    }
}
