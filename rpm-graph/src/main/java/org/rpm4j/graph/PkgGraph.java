package org.rpm4j.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A directed graph in which an edge reads "needs". Nodes are any objects with stable {@code equals} and
 * {@code hashCode}. There are no parallel edges; a node may need itself.
 *
 * <p>The graph is immutable, and threads may share it. Lists that it returns are read-only. Nothing recurses, so depth
 * is no limit. Every answer depends only on the edges and on <em>the graph's order</em>, the order in which nodes were
 * first added, which breaks all ties. A method given a node that is not in the graph throws
 * {@link IllegalArgumentException}. A <em>loop</em> is a set of nodes that all need each other, and a <em>cycle</em> is
 * one way round it. V and E stand for the numbers of nodes and edges.
 *
 * @param <N> the type of the nodes
 */
public final class PkgGraph<N> {
    private final Nodes<N> nodes;
    private final Links out;
    private final Links in;

    private PkgGraph(Nodes<N> nodes, Links out) {
        this(nodes, out, out.reversed());
    }

    private PkgGraph(Nodes<N> nodes, Links out, Links in) {
        this.nodes = nodes;
        this.out = out;
        this.in = in;
    }

    /** Returns an empty builder. */
    public static <N> Builder<N> builder() {
        return new Builder<>();
    }

    /**
     * Returns the graph of some nodes, with a normal edge to each of their dependencies. A dependency that is not
     * listed becomes a node too, with no edges of its own. To follow it too, use {@link #closureOf}.
     */
    public static <N> PkgGraph<N> of(
            Collection<? extends N> nodes, Function<? super N, ? extends Collection<? extends N>> dependencies) {
        Builder<N> builder = builder();
        nodes.forEach(builder::addNode);
        for (N node : nodes) dependencies.apply(node).forEach(dependency -> builder.addEdge(node, dependency));
        return builder.build();
    }

    /**
     * Returns the graph of everything that some roots need, directly or indirectly. The function is called once for
     * each node that is reached, roots first and then breadth first, which is also the graph's order. Takes O(V + E)
     * time, and does not end if the function keeps returning new nodes.
     *
     * <pre>{@code
     * PkgGraph<String> graph = PkgGraph.closureOf(List.of("app"), name -> requires.getOrDefault(name, List.of()));
     * }</pre>
     *
     * @param dependencies returns the direct dependencies of a node
     * @since 1.2
     */
    public static <N> PkgGraph<N> closureOf(
            Collection<? extends N> roots, Function<? super N, ? extends Collection<? extends N>> dependencies) {
        requireNonNull(dependencies);
        Builder<N> builder = builder();
        roots.forEach(builder::addNode);
        for (int next = 0; next < builder.nodes.size(); next++) {
            N node = builder.nodes.get(next);
            dependencies.apply(node).forEach(dependency -> builder.addEdge(node, dependency));
        }
        return builder.build();
    }

    /**
     * Collects nodes and edges. Not safe for several threads.
     *
     * @param <N> the type of the nodes
     */
    public static final class Builder<N> {
        private final Nodes<N> nodes = new Nodes<>();
        private final Links.Builder links = new Links.Builder();
        private int lastFrom = -1;

        private Builder() {}

        /** Adds a node, unless it is there already. */
        public Builder<N> addNode(N node) {
            nodes.add(node);
            return this;
        }

        /** Says that {@code from} needs {@code to}, with normal strength, and adds the nodes that are new. */
        public Builder<N> addEdge(N from, N to) {
            return addEdge(from, to, Strength.NORMAL);
        }

        /**
         * Says that {@code from} needs {@code to}, and adds the nodes that are new. An edge added again keeps the
         * stronger strength.
         */
        public Builder<N> addEdge(N from, N to, Strength strength) {
            // A node's edges mostly come together.
            if (lastFrom < 0 || !nodes.get(lastFrom).equals(from)) lastFrom = nodes.add(from);
            links.add(lastFrom, nodes.add(to), strength.level);
            return this;
        }

        /** Adds every node and edge of a graph. */
        public Builder<N> addAll(PkgGraph<? extends N> graph) {
            graph.nodes().forEach(this::addNode);
            graph.edges().forEach(edge -> addEdge(edge.from(), edge.to(), edge.strength()));
            return this;
        }

        /**
         * Returns the graph so far, in O(V + E log D) time, where no node has more than D edges. The builder stays
         * usable.
         */
        public PkgGraph<N> build() {
            return new PkgGraph<>(new Nodes<>(nodes), links.build(nodes.size()));
        }
    }

    /** Returns the nodes in the graph's order. */
    public List<N> nodes() {
        return nodes.all();
    }

    /** Returns the edges, by source and then by target. Takes O(V + E) time. */
    public List<Edge<N>> edges() {
        List<Edge<N>> edges = new ArrayList<>(edgeCount());
        for (int n = 0; n < nodes.size(); n++) {
            for (int e = out.start[n]; e < out.start[n + 1]; e++)
                edges.add(new Edge<>(nodes.get(n), nodes.get(out.target[e]), Strength.of(out.level[e])));
        }
        return Collections.unmodifiableList(edges);
    }

    /** Returns the number of edges. */
    public int edgeCount() {
        return out.target.length;
    }

    /** Returns whether the node is in the graph. */
    public boolean contains(N node) {
        return nodes.find(node) >= 0;
    }

    /** Returns the edge between two nodes, if there is one. Takes O(log V) time. */
    public Optional<Edge<N>> edge(N from, N to) {
        int edge = out.find(nodes.require(from), nodes.require(to));
        return edge < 0 ? Optional.empty() : Optional.of(new Edge<>(from, to, Strength.of(out.level[edge])));
    }

    /** Returns what a node needs directly. */
    public List<N> dependencies(N node) {
        return nodes.at(out.targets(nodes.require(node)));
    }

    /** Returns what needs a node directly. */
    public List<N> dependents(N node) {
        return nodes.at(in.targets(nodes.require(node)));
    }

    /** Returns the nodes that nothing needs. */
    public List<N> roots() {
        return nodes.at(
                IntStream.range(0, nodes.size()).filter(n -> in.degree(n) == 0).toArray());
    }

    /** Returns the nodes that need nothing. */
    public List<N> leaves() {
        return reversed().roots();
    }

    /**
     * Walks depth-first from each root in turn, and lists each node once, before what it needs. Takes O(V + E) time.
     */
    public List<Visit<N>> preorder(Collection<? extends N> roots) {
        return DepthFirst.walk(nodes, out, numbers(roots), true);
    }

    /** Walks depth-first from each root in turn, and lists each node once, after what it needs. Takes O(V + E) time. */
    public List<Visit<N>> postorder(Collection<? extends N> roots) {
        return DepthFirst.walk(nodes, out, numbers(roots), false);
    }

    /**
     * Returns all that a node needs, directly or not, nearest first and without the node itself. Takes O(V + E) time.
     */
    public List<N> transitiveDependencies(N node) {
        return transitiveDependencies(node, Integer.MAX_VALUE);
    }

    /** Returns what a node needs within a number of edges, nearest first and without the node itself. */
    public List<N> transitiveDependencies(N node, int maxDepth) {
        return beyond(out, node, maxDepth);
    }

    /**
     * Returns all that needs a node, directly or not, nearest first and without the node itself. Takes O(V + E) time.
     */
    public List<N> transitiveDependents(N node) {
        return transitiveDependents(node, Integer.MAX_VALUE);
    }

    /** Returns what needs a node within a number of edges, nearest first and without the node itself. */
    public List<N> transitiveDependents(N node, int maxDepth) {
        return beyond(in, node, maxDepth);
    }

    /**
     * Returns a path with the fewest edges, both ends included; empty if {@code from} does not need {@code to}. Takes
     * O(V + E) time.
     */
    public Optional<List<N>> shortestPath(N from, N to) {
        return shortestPathFromAny(List.of(from), to);
    }

    /** Returns a path with the fewest edges from any of several nodes, both ends included. */
    public Optional<List<N>> shortestPathFromAny(Collection<? extends N> from, N to) {
        int goal = nodes.require(to);
        Walk walk = new Walk(out, numbers(from), Integer.MAX_VALUE, goal);
        return walk.reached(goal) ? Optional.of(nodes.at(walk.pathTo(goal))) : Optional.empty();
    }

    /** Returns the nodes that pass a test, with the edges among them. Takes O(V + E) time. */
    public PkgGraph<N> subgraph(Predicate<? super N> keep) {
        return among(IntStream.range(0, nodes.size())
                .filter(n -> keep.test(nodes.get(n)))
                .toArray());
    }

    /**
     * Returns some nodes and all that they need, with the edges among them. For what needs them, use
     * {@link #reversed()} first.
     */
    public PkgGraph<N> reachableFrom(Collection<? extends N> roots) {
        return reachableFrom(roots, Integer.MAX_VALUE);
    }

    /**
     * Returns some nodes and what they need within a number of edges, with the edges among them. Takes O(V + E) time.
     */
    public PkgGraph<N> reachableFrom(Collection<? extends N> roots, int maxDepth) {
        Walk walk = new Walk(out, numbers(roots), checked(maxDepth), -1);
        return among(IntStream.range(0, nodes.size()).filter(walk::reached).toArray());
    }

    /** Returns every node, with only the edges that pass a test. Takes O(V + E) time. */
    public PkgGraph<N> filterEdges(Predicate<? super Edge<N>> keep) {
        return new PkgGraph<>(
                nodes,
                out.filtered((from, e) ->
                        keep.test(new Edge<>(nodes.get(from), nodes.get(out.target[e]), Strength.of(out.level[e])))));
    }

    /**
     * Returns the graph of what a function makes of the nodes, such as binary packages to their sources. Nodes with
     * equal results become one, and the edges among them vanish; only a node that needed itself still does. Takes O(V +
     * E log E) time.
     */
    public <M> PkgGraph<M> map(Function<? super N, ? extends M> mapping) {
        Nodes<M> mapped = new Nodes<>();
        int[] group = nodes.all().stream()
                .mapToInt(node -> mapped.add(mapping.apply(node)))
                .toArray();
        return new PkgGraph<>(mapped, out.between(group, mapped.size(), true));
    }

    /** Returns the nodes and edges of both graphs. An edge in both keeps the stronger strength. */
    public PkgGraph<N> merge(PkgGraph<? extends N> other) {
        return PkgGraph.<N>builder().addAll(this).addAll(other).build();
    }

    /** Returns the parts that no edge joins, in the order of their first nodes. Takes O(V + E log V) time. */
    public List<PkgGraph<N>> split() {
        Components parts = new Components(out.undirected());
        return IntStream.range(0, parts.count)
                .mapToObj(c -> {
                    Nodes<N> members = new Nodes<>();
                    nodes.at(parts.members(c)).forEach(members::add);
                    return new PkgGraph<>(members, parts.inside(c, out));
                })
                .toList();
    }

    /** Returns the acyclic graph of the {@link #components()}. Takes O(V + E log E) time. */
    public PkgGraph<Component<N>> condensation() {
        Components components = new Components(out);
        Nodes<Component<N>> merged = new Nodes<>();
        describe(components).forEach(merged::add);
        return new PkgGraph<>(merged, out.between(components.of, components.count, false));
    }

    /**
     * Returns an acyclic graph without the edges that a longer path implies. Takes O(VE / 64) time. For a graph with
     * loops, reduce its {@link #condensation()}.
     *
     * @throws CycleException if there is a cycle
     */
    public PkgGraph<N> transitiveReduction() {
        return new PkgGraph<>(nodes, Reduction.of(out, sorted(Ints.identity(nodes.size()))));
    }

    /**
     * Returns the heaviest chain of an acyclic graph under weights that are not negative. Takes O(E + V log V) time.
     *
     * @throws CycleException if there is a cycle
     */
    public CriticalPath<N> criticalPath(ToLongFunction<? super N> weight) {
        return new CriticalPath<>(nodes, in, sorted(Ints.identity(nodes.size())), weight);
    }

    /**
     * Returns what changed from this graph to another. Nodes are compared with {@code equals}, so {@link #map} those
     * that are equal only to themselves to values first. Takes O(V + E log V) time.
     */
    public Difference<N> difference(PkgGraph<N> after) {
        return Difference.between(this, after);
    }

    /** Returns the graph with every edge turned round, in constant time. */
    public PkgGraph<N> reversed() {
        return new PkgGraph<>(nodes, in, out);
    }

    /**
     * Returns a small set of nodes whose removal breaks every loop, each with a cycle that explains it. The set is not
     * always the smallest, which is NP-hard to find. No member is needless, unless checking that for one loop takes
     * more than 500 million edge visits. Takes O(E) time for each member that does not need itself.
     */
    public List<Cut<N>> cuts() {
        int[] chosen = FeedbackSet.of(out);
        Links rest = out.filtered((from, e) -> Arrays.binarySearch(chosen, from) < 0);
        List<Cut<N>> cuts = new ArrayList<>();
        for (int node : chosen) {
            int[] path = {node};
            if (out.find(node, node) < 0) {
                Walk walk = new Walk(rest, out.targets(node), Integer.MAX_VALUE, node);
                if (!walk.reached(node)) walk = new Walk(out, out.targets(node), Integer.MAX_VALUE, node);
                path = walk.pathTo(node);
            }
            List<N> cycle = new ArrayList<>(nodes.at(path));
            Collections.rotate(cycle, 1);
            cuts.add(new Cut<>(nodes.get(node), new Cycle<>(cycle)));
        }
        return Collections.unmodifiableList(cuts);
    }

    /**
     * Orders all nodes, dependencies first, even if there are loops. Each loop stays together, and is broken at its
     * weakest edges: an edge is broken only if it lies on a cycle that has no weaker edge. Without loops, this is
     * {@link #topologicalOrder()}.
     *
     * <p>Takes O(E log V) time, and for each loop a bounded search that mends needless breaks.
     */
    public Ordering<N> order() {
        return new Ordering<>(nodes, out, Sorter.sortBreakingLoops(out, in, Ints.identity(nodes.size())));
    }

    /** Orders as {@link #order()} does; of the nodes that could come next, the comparator's least does. */
    public Ordering<N> order(Comparator<? super N> tieBreak) {
        return new Ordering<>(nodes, out, Sorter.sortBreakingLoops(out, in, ranks(tieBreak)));
    }

    /**
     * Returns the nodes of an acyclic graph, dependencies first. Takes O(E + V log V) time.
     *
     * @throws CycleException if there is a cycle
     */
    public List<N> topologicalOrder() {
        return nodes.at(sorted(Ints.identity(nodes.size())));
    }

    /**
     * Returns the nodes of an acyclic graph, dependencies first; of those that could come next, the comparator's least
     * does.
     *
     * @throws CycleException if there is a cycle
     */
    public List<N> topologicalOrder(Comparator<? super N> tieBreak) {
        return nodes.at(sorted(ranks(tieBreak)));
    }

    /**
     * Returns the nodes of an acyclic graph in waves that can each run in parallel. For a graph with loops, use
     * {@code order().waves()}.
     *
     * @throws CycleException if there is a cycle
     */
    public List<List<N>> waves() {
        return new Ordering<>(nodes, out, sorted(Ints.identity(nodes.size()))).waves();
    }

    /** Returns the strongly connected components, dependencies first. Takes O(V + E) time. */
    public List<Component<N>> components() {
        return describe(new Components(out));
    }

    private List<Component<N>> describe(Components components) {
        List<Component<N>> result = new ArrayList<>(components.count);
        for (int c = 0; c < components.count; c++) {
            int[] members = components.members(c);
            result.add(new Component<>(
                    members.length == 1 ? List.of(nodes.get(members[0])) : nodes.at(members), components.isLoop(c)));
        }
        return Collections.unmodifiableList(result);
    }

    /**
     * Returns a shortest cycle of each loop, in the order of {@link #components()}. The search in one loop stops after
     * 200 million edge visits, and then gives the shortest that it has found.
     */
    public List<Cycle<N>> cycles() {
        return cycleStream().toList();
    }

    /** Returns the first of {@link #cycles()}; empty if the graph is acyclic. */
    public Optional<Cycle<N>> findCycle() {
        return cycleStream().findFirst();
    }

    private Stream<Cycle<N>> cycleStream() {
        Components components = new Components(out);
        return IntStream.range(0, components.count).filter(components::isLoop).mapToObj(c -> {
            int[] members = components.members(c);
            return new Cycle<>(nodes.at(Arrays.stream(ShortestCycle.of(components.inside(c)))
                    .map(i -> members[i])
                    .toArray()));
        });
    }

    private List<N> beyond(Links links, N node, int maxDepth) {
        int[] reached = new Walk(links, new int[] {nodes.require(node)}, checked(maxDepth), -1).order;
        return nodes.at(Arrays.copyOfRange(reached, 1, reached.length));
    }

    private static int checked(int depth) {
        if (depth < 0) throw new IllegalArgumentException("a depth cannot be negative: " + depth);
        return depth;
    }

    private int[] numbers(Collection<? extends N> some) {
        return some.stream().mapToInt(nodes::require).toArray();
    }

    private PkgGraph<N> among(int[] members) {
        int[] local = Ints.filled(nodes.size(), -1);
        Nodes<N> kept = new Nodes<>();
        for (int member : members) local[member] = kept.add(nodes.get(member));
        return new PkgGraph<>(kept, out.among(members, node -> local[node]));
    }

    private int[] sorted(int[] rank) {
        int[] order = Sorter.sort(out, in, rank);
        if (order.length < nodes.size()) throw new CycleException(findCycle().orElseThrow());
        return order;
    }

    private int[] ranks(Comparator<? super N> comparator) {
        return Ints.inverse(IntStream.range(0, nodes.size())
                .boxed()
                .sorted(Comparator.comparing(nodes::get, comparator))
                .mapToInt(n -> n)
                .toArray());
    }

    @Override
    public String toString() {
        return "PkgGraph[" + nodes.size() + " nodes, " + edgeCount() + " edges]";
    }
}
