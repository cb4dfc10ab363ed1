package org.rpm4j.scheduler;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.rpm4j.graph.CriticalPath;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.PkgGraph;

/**
 * Which nodes a run works on, and in what order of urgency. While the goal needs a name that only a built package can
 * reveal, every build is in the plan, behind those that the goal needs. It is made anew whenever the graph changes.
 */
final class Plan {
    static final int GOAL = 0;
    private static final int LIKELY_PROVIDER = 1;
    private static final int OTHER = 2;

    final List<BuildNode> nodes;
    private final PkgGraph<BuildNode> needed;
    private final PkgGraph<BuildNode> likely;
    private final CriticalPath<BuildNode> critical;

    /**
     * @param isOpen whether a remote node is waiting for some build to provide it
     * @param likelyProviders the builds that provided a remote node in an earlier run, or upstream
     */
    Plan(
            BuildGraph graph,
            BuildNode goal,
            Predicate<BuildNode> isOpen,
            Function<BuildNode, List<BuildNode>> likelyProviders,
            ToLongFunction<BuildNode> expectedMillis) {
        needed = BuildGraph.reachableFrom(List.of(goal));
        List<BuildNode> open = needed.nodes().stream()
                .filter(node -> node.type == NodeType.REMOTE && isOpen.test(node))
                .toList();
        likely = BuildGraph.reachableFrom(open.stream()
                .flatMap(remote -> likelyProviders.apply(remote).stream())
                .toList());
        List<BuildNode> extra = open.isEmpty()
                ? List.of()
                : graph.nodes(NodeType.BUILD).stream()
                        .filter(build -> !needed.contains(build))
                        .toList();
        PkgGraph<BuildNode> planned = extra.isEmpty()
                ? needed
                : BuildGraph.reachableFrom(
                        Stream.concat(Stream.of(goal), extra.stream()).toList());
        nodes = planned.nodes();
        Set<Edge<BuildNode>> broken = planned.findCycle().isEmpty()
                ? Set.of()
                : Set.copyOf(planned.order().brokenEdges());
        critical = (broken.isEmpty() ? planned : planned.filterEdges(edge -> !broken.contains(edge)))
                .criticalPath(node ->
                        node.isJob() && node.state != NodeState.UP_TO_DATE ? expectedMillis.applyAsLong(node) : 0);
    }

    boolean isSpeculative() {
        return nodes.size() > needed.nodes().size();
    }

    boolean isNeeded(BuildNode node) {
        return needed.contains(node);
    }

    void rank(Job job) {
        job.tier = needed.contains(job.node) ? GOAL : likely.contains(job.node) ? LIKELY_PROVIDER : OTHER;
        job.criticalMillis = critical.weightFrom(job.node);
    }
}
