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
 * An immutable directed dependency graph, with algorithms for ordering, cycle detection and reachability. An edge from
 * A to B means that A depends on B.
 *
 * <pre>{@code
 * PkgGraph<String> graph = PkgGraph.<String>builder()
 *         .addEdge("app", "shell")
 *         .addEdge("shell", "libc")
 *         .build();
 * List<String> installOrder = graph.order().nodes(); // [libc, shell, app]
 * List<String> affected = graph.transitiveDependents("libc"); // [shell, app]
 * }</pre>
 *
 * <p>Nodes may be any objects with stable {@code equals} and {@code hashCode}. There are no parallel edges, but a node
 * may depend on itself. Results are deterministic: they depend only on the edges and on <em>insertion order</em>, the
 * order in which the nodes were first added, which breaks all ties.
 *
 * <p>The graph is thread-safe. Methods that transform it return a new graph, and returned lists are unmodifiable. No
 * algorithm is recursive, so a deep graph cannot overflow the stack. Except for {@link #contains}, a method that is
 * given a node that is not in the graph throws {@link IllegalArgumentException}.
 *
 * <p>A <em>loop</em> is a strongly connected component that contains a cycle, and a <em>cycle</em> is one closed path
 * within it. V and E stand for the numbers of nodes and edges.
 *
 * @param <N> the type of the nodes
 */
public final class PkgGraph<N> {
    private final NodeIndex<N> nodes;
    private final Adjacency out;
    private final Adjacency in;

    private PkgGraph(NodeIndex<N> nodes, Adjacency out) {
        this(nodes, out, out.reversed());
    }

    private PkgGraph(NodeIndex<N> nodes, Adjacency out, Adjacency in) {
        this.nodes = nodes;
        this.out = out;
        this.in = in;
    }

    /** Returns an empty builder. */
    public static <N> Builder<N> builder() {
        return new Builder<>();
    }

    /**
     * Creates a graph of the given nodes, with a {@link Strength#NORMAL} edge to each of their dependencies. A
     * dependency that is not among the given nodes is added as a node with no outgoing edges. To follow dependencies
     * transitively, use {@link #closureOf}.
     *
     * @param dependencies returns the direct dependencies of a node
     */
    public static <N> PkgGraph<N> of(
            Collection<? extends N> nodes, Function<? super N, ? extends Collection<? extends N>> dependencies) {
        Builder<N> builder = builder();
        nodes.forEach(builder::addNode);
        for (N node : nodes) dependencies.apply(node).forEach(dependency -> builder.addEdge(node, dependency));
        return builder.build();
    }

    /**
     * Creates a graph of the given roots and all their direct and indirect dependencies. The function is called once
     * for each node that is reached, roots first and then breadth first, which is also the insertion order. Takes O(V +
     * E) time, and does not terminate if the function keeps returning new nodes.
     *
     * <pre>{@code
     * Map<String, List<String>> requires = Map.of("app", List.of("shell"), "shell", List.of("libc"));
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
     * Collects the nodes and edges of a {@link PkgGraph}. Each {@code add} method modifies this builder and returns it.
     * Not thread-safe.
     *
     * @param <N> the type of the nodes
     */
    public static final class Builder<N> {
        private final NodeIndex<N> nodes = new NodeIndex<>();
        private final Adjacency.Builder links = new Adjacency.Builder();
        private int lastFrom = -1;

        private Builder() {}

        /** Adds a node, unless it is already present. */
        public Builder<N> addNode(N node) {
            nodes.add(node);
            return this;
        }

        /**
         * Adds a {@link Strength#NORMAL} edge meaning that {@code from} depends on {@code to}. Either node is added if
         * it is new.
         */
        public Builder<N> addEdge(N from, N to) {
            return addEdge(from, to, Strength.NORMAL);
        }

        /**
         * Adds an edge meaning that {@code from} depends on {@code to}. Either node is added if it is new. An edge that
         * is added more than once keeps its highest strength.
         */
        public Builder<N> addEdge(N from, N to, Strength strength) {
            // Callers usually add the edges of one node consecutively, so this saves a lookup.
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
         * Returns a snapshot of the nodes and edges added so far; the builder remains usable. Takes O(V + E log D)
         * time, where D is the highest number of edges from one node.
         */
        public PkgGraph<N> build() {
            return new PkgGraph<>(new NodeIndex<>(nodes), links.build(nodes.size()));
        }
    }

    /** Returns the nodes in insertion order. */
    public List<N> nodes() {
        return nodes.all();
    }

    /**
     * Returns all edges, sorted by the insertion order of their source and then of their target. Takes O(V + E) time.
     */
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

    /** Returns the edge from {@code from} to {@code to}, if there is one. Takes O(log V) time. */
    public Optional<Edge<N>> edge(N from, N to) {
        int edge = out.find(nodes.require(from), nodes.require(to));
        return edge < 0 ? Optional.empty() : Optional.of(new Edge<>(from, to, Strength.of(out.level[edge])));
    }

    /** Returns the direct dependencies of a node, in insertion order. */
    public List<N> dependencies(N node) {
        return nodes.at(out.targets(nodes.require(node)));
    }

    /** Returns the nodes that depend directly on a node, in insertion order. */
    public List<N> dependents(N node) {
        return nodes.at(in.targets(nodes.require(node)));
    }

    /** Returns the nodes that have no dependents. */
    public List<N> roots() {
        return nodes.at(
                IntStream.range(0, nodes.size()).filter(n -> in.degree(n) == 0).toArray());
    }

    /** Returns the nodes that have no dependencies. */
    public List<N> leaves() {
        return reversed().roots();
    }

    /**
     * Traverses the graph depth first from each root in turn, and lists each node once, before the dependencies reached
     * through it. Takes O(V + E) time.
     */
    public List<Visit<N>> preorder(Collection<? extends N> roots) {
        return DepthFirst.walk(nodes, out, numbers(roots), true);
    }

    /**
     * Traverses the graph depth first from each root in turn, and lists each node once, after the dependencies reached
     * through it. Takes O(V + E) time.
     */
    public List<Visit<N>> postorder(Collection<? extends N> roots) {
        return DepthFirst.walk(nodes, out, numbers(roots), false);
    }

    /**
     * Returns the direct and indirect dependencies of a node, nearest first, excluding the node itself. Takes O(V + E)
     * time.
     */
    public List<N> transitiveDependencies(N node) {
        return transitiveDependencies(node, Integer.MAX_VALUE);
    }

    /**
     * Returns the dependencies of a node up to a maximum depth, nearest first, excluding the node itself.
     *
     * @param maxDepth the maximum number of edges to follow; 1 gives the direct dependencies
     * @throws IllegalArgumentException if the depth is negative
     */
    public List<N> transitiveDependencies(N node, int maxDepth) {
        return reachableWithin(out, node, maxDepth);
    }

    /**
     * Returns the nodes that depend on a node directly or indirectly, nearest first, excluding the node itself. Takes
     * O(V + E) time.
     */
    public List<N> transitiveDependents(N node) {
        return transitiveDependents(node, Integer.MAX_VALUE);
    }

    /**
     * Returns the dependents of a node up to a maximum depth, nearest first, excluding the node itself.
     *
     * @param maxDepth the maximum number of edges to follow; 1 gives the direct dependents
     * @throws IllegalArgumentException if the depth is negative
     */
    public List<N> transitiveDependents(N node, int maxDepth) {
        return reachableWithin(in, node, maxDepth);
    }

    /**
     * Returns a path with the fewest edges from one node to another, including both ends, or empty if {@code to} is not
     * reachable. Takes O(V + E) time.
     */
    public Optional<List<N>> shortestPath(N from, N to) {
        return shortestPathFromAny(List.of(from), to);
    }

    /**
     * Returns a path with the fewest edges from any of the start nodes to {@code to}, including both ends, or empty if
     * {@code to} is not reachable. Takes O(V + E) time.
     */
    public Optional<List<N>> shortestPathFromAny(Collection<? extends N> from, N to) {
        int goal = nodes.require(to);
        BreadthFirst walk = new BreadthFirst(out, numbers(from), Integer.MAX_VALUE, goal);
        return walk.reached(goal) ? Optional.of(nodes.at(walk.pathTo(goal))) : Optional.empty();
    }

    /** Returns the subgraph of the nodes that match a predicate, with the edges among them. Takes O(V + E) time. */
    public PkgGraph<N> subgraph(Predicate<? super N> keep) {
        return among(IntStream.range(0, nodes.size())
                .filter(n -> keep.test(nodes.get(n)))
                .toArray());
    }

    /**
     * Returns the subgraph of the given roots and all their direct and indirect dependencies. To follow dependents
     * instead, call {@link #reversed()} first. Takes O(V + E) time.
     */
    public PkgGraph<N> reachableFrom(Collection<? extends N> roots) {
        return reachableFrom(roots, Integer.MAX_VALUE);
    }

    /**
     * Returns the subgraph of the given roots and their dependencies up to a maximum depth. Takes O(V + E) time.
     *
     * @param maxDepth the maximum number of edges to follow; 0 keeps only the roots
     * @throws IllegalArgumentException if the depth is negative
     */
    public PkgGraph<N> reachableFrom(Collection<? extends N> roots, int maxDepth) {
        BreadthFirst walk = new BreadthFirst(out, numbers(roots), checkDepth(maxDepth), -1);
        return among(IntStream.range(0, nodes.size()).filter(walk::reached).toArray());
    }

    /** Returns a graph with the same nodes and only the edges that match a predicate. Takes O(V + E) time. */
    public PkgGraph<N> filterEdges(Predicate<? super Edge<N>> keep) {
        return new PkgGraph<>(
                nodes,
                out.filtered((from, e) ->
                        keep.test(new Edge<>(nodes.get(from), nodes.get(out.target[e]), Strength.of(out.level[e])))));
    }

    /**
     * Returns a graph in which each node is replaced by the result of a function, for example each binary package by
     * its source package. Nodes with equal results are merged and the edges between them are dropped, but a self-edge
     * of the original graph is kept. Takes O(V + E log E) time.
     */
    public <M> PkgGraph<M> map(Function<? super N, ? extends M> mapping) {
        NodeIndex<M> mapped = new NodeIndex<>();
        int[] group = nodes.all().stream()
                .mapToInt(node -> mapped.add(mapping.apply(node)))
                .toArray();
        return new PkgGraph<>(mapped, out.between(group, mapped.size(), true));
    }

    /** Returns the union of this graph and another. An edge that is in both keeps the higher strength. */
    public PkgGraph<N> merge(PkgGraph<? extends N> other) {
        return PkgGraph.<N>builder().addAll(this).addAll(other).build();
    }

    /**
     * Splits the graph into its weakly connected components, which no edge joins, in the insertion order of their first
     * nodes. Takes O(V + E log V) time.
     */
    public List<PkgGraph<N>> split() {
        Components parts = new Components(out.undirected());
        return IntStream.range(0, parts.count)
                .mapToObj(c -> {
                    NodeIndex<N> members = new NodeIndex<>();
                    nodes.at(parts.members(c)).forEach(members::add);
                    return new PkgGraph<>(members, parts.inside(c, out));
                })
                .toList();
    }

    /**
     * Returns the condensation: the acyclic graph whose nodes are the strongly connected {@link #components()}. Takes
     * O(V + E log E) time.
     */
    public PkgGraph<Component<N>> condensation() {
        Components components = new Components(out);
        NodeIndex<Component<N>> merged = new NodeIndex<>();
        describe(components).forEach(merged::add);
        return new PkgGraph<>(merged, out.between(components.of, components.count, false));
    }

    /**
     * Returns the transitive reduction of an acyclic graph: the same nodes, without the edges that a longer path
     * implies. Takes O(VE / 64) time. For a graph with cycles, reduce its {@link #condensation()}.
     *
     * @throws CycleException if there is a cycle
     */
    public PkgGraph<N> transitiveReduction() {
        return new PkgGraph<>(nodes, TransitiveReduction.of(out, sorted(IntList.identity(nodes.size()))));
    }

    /**
     * Returns the critical path of an acyclic graph: the dependency chain with the greatest total weight. Takes O(E + V
     * log V) time.
     *
     * @param weight returns the weight of a node, such as its build time
     * @throws IllegalArgumentException if a weight is negative
     * @throws CycleException if there is a cycle
     */
    public CriticalPath<N> criticalPath(ToLongFunction<? super N> weight) {
        return new CriticalPath<>(nodes, in, sorted(IntList.identity(nodes.size())), weight);
    }

    /**
     * Returns the nodes and edges that were added or removed between this graph and another. Nodes are compared with
     * {@code equals}; if yours use identity equality, first {@link #map} them to values such as names. Takes O(V + E
     * log V) time.
     */
    public Difference<N> difference(PkgGraph<N> after) {
        return Difference.between(this, after);
    }

    /** Returns a graph with the direction of every edge reversed. Takes constant time. */
    public PkgGraph<N> reversed() {
        return new PkgGraph<>(nodes, in, out);
    }

    /**
     * Returns a small feedback vertex set: nodes whose removal makes the graph acyclic, each with a cycle that shows
     * why it was chosen. The set is not always the minimum, which is NP-hard to find. It has no redundant node, unless
     * checking that for one strongly connected component takes more than 500 million edge visits. Takes O(E) time for
     * each chosen node that has no self-edge.
     */
    public List<Cut<N>> cuts() {
        int[] chosen = FeedbackVertexSet.of(out);
        Adjacency rest = out.filtered((from, e) -> Arrays.binarySearch(chosen, from) < 0);
        List<Cut<N>> cuts = new ArrayList<>();
        for (int node : chosen) {
            int[] path = {node};
            if (out.find(node, node) < 0) {
                BreadthFirst walk = new BreadthFirst(rest, out.targets(node), Integer.MAX_VALUE, node);
                if (!walk.reached(node)) walk = new BreadthFirst(out, out.targets(node), Integer.MAX_VALUE, node);
                path = walk.pathTo(node);
            }
            List<N> cycle = new ArrayList<>(nodes.at(path));
            Collections.rotate(cycle, 1);
            cuts.add(new Cut<>(nodes.get(node), new Cycle<>(cycle)));
        }
        return Collections.unmodifiableList(cuts);
    }

    /**
     * Orders all nodes, dependencies first, even if there are dependency cycles. The nodes of each strongly connected
     * component stay together, and its cycles are broken at their weakest edges: an edge is broken only if it lies on a
     * cycle that has no weaker edge. For an acyclic graph the result equals {@link #topologicalOrder()}.
     *
     * <p>Takes O(E log V) time, plus a bounded search in each component that restores unnecessarily broken edges.
     */
    public Ordering<N> order() {
        return new Ordering<>(nodes, out, TopologicalSort.sortBreakingLoops(out, in, IntList.identity(nodes.size())));
    }

    /**
     * Orders all nodes, dependencies first, with a custom tie-break. Dependency cycles are broken at their weakest
     * edges; see {@link #order()} for the rules and the cost.
     *
     * @param tieBreak of the nodes that could come next, the least by this comparator is chosen
     */
    public Ordering<N> order(Comparator<? super N> tieBreak) {
        return new Ordering<>(nodes, out, TopologicalSort.sortBreakingLoops(out, in, ranks(tieBreak)));
    }

    /**
     * Returns the nodes of an acyclic graph, dependencies first. Takes O(E + V log V) time.
     *
     * @throws CycleException if there is a cycle
     */
    public List<N> topologicalOrder() {
        return nodes.at(sorted(IntList.identity(nodes.size())));
    }

    /**
     * Returns the nodes of an acyclic graph, dependencies first, with a custom tie-break.
     *
     * @param tieBreak of the nodes that could come next, the least by this comparator is chosen
     * @throws CycleException if there is a cycle
     */
    public List<N> topologicalOrder(Comparator<? super N> tieBreak) {
        return nodes.at(sorted(ranks(tieBreak)));
    }

    /**
     * Groups the nodes of an acyclic graph into waves. The nodes of one wave can be processed in parallel once the
     * earlier waves are done. For a graph with cycles, use {@code order().waves()}.
     *
     * @throws CycleException if there is a cycle
     */
    public List<List<N>> waves() {
        return new Ordering<>(nodes, out, sorted(IntList.identity(nodes.size()))).waves();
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
     * Returns one shortest cycle from each strongly connected component that has a cycle, in the order of
     * {@link #components()}. It does not enumerate all cycles. The search in one component stops after 200 million edge
     * visits, and then returns the shortest cycle found so far.
     */
    public List<Cycle<N>> cycles() {
        return cycleStream().toList();
    }

    /**
     * Returns a dependency cycle, or empty if the graph is acyclic. It is the first one that {@link #cycles()} would
     * return.
     */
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

    private List<N> reachableWithin(Adjacency links, N node, int maxDepth) {
        int[] reached = new BreadthFirst(links, new int[] {nodes.require(node)}, checkDepth(maxDepth), -1).order;
        return nodes.at(Arrays.copyOfRange(reached, 1, reached.length));
    }

    private static int checkDepth(int depth) {
        if (depth < 0) throw new IllegalArgumentException("a depth cannot be negative: " + depth);
        return depth;
    }

    private int[] numbers(Collection<? extends N> some) {
        return some.stream().mapToInt(nodes::require).toArray();
    }

    private PkgGraph<N> among(int[] members) {
        int[] local = IntList.filled(nodes.size(), -1);
        NodeIndex<N> kept = new NodeIndex<>();
        for (int member : members) local[member] = kept.add(nodes.get(member));
        return new PkgGraph<>(kept, out.among(members, node -> local[node]));
    }

    private int[] sorted(int[] rank) {
        int[] order = TopologicalSort.sort(out, in, rank);
        if (order.length < nodes.size()) throw new CycleException(findCycle().orElseThrow());
        return order;
    }

    private int[] ranks(Comparator<? super N> comparator) {
        return IntList.inverse(IntStream.range(0, nodes.size())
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
