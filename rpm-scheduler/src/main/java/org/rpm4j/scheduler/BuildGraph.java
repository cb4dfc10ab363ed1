package org.rpm4j.scheduler;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.scheduler.internal.format.GraphDot;
import org.rpm4j.scheduler.internal.format.SpecsJson;
import org.rpm4j.scheduler.internal.format.ToolkitDotWriter;
import org.rpm4j.scheduler.internal.graph.Goals;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.SourceEntries;
import org.rpm4j.scheduler.internal.graph.UpstreamLookup;

/**
 * The dependency graph of a set of source packages, which a {@link Scheduler} builds.
 *
 * <pre>{@code
 * BuildGraph graph = BuildGraph.ofSources(List.of(Repository.open(Path.of("SRPMS"))));
 * for (BuildNode build : graph.nodes(NodeType.BUILD))
 *     System.out.println(build.name() + " needs " + build.dependencies());
 * }</pre>
 *
 * <p>An edge leads from a node to a node that it depends on. There are no parallel edges and no self-edges. Each
 * provided name has a run node, which depends on the build node of its source package.
 *
 * <p>A graph is mutable and not thread-safe. Returned lists are snapshots, ordered by {@link BuildNode#id()}, and every
 * operation is deterministic. A method that modifies or copies a part of the graph throws
 * {@link IllegalArgumentException} for a node of another graph. {@link #buildOf}, {@link #testOf} and
 * {@link #missingRpms} look a node up by the file name of its source package, so they also accept a node of a copy.
 */
public final class BuildGraph {
    final Graph graph;

    /** One wrapper for each node, so that callers can compare nodes by identity. */
    private final Map<Node, BuildNode> wrappers = new ConcurrentHashMap<>();

    /** Creates an empty graph. */
    public BuildGraph() {
        this(new Graph());
    }

    BuildGraph(Graph graph) {
        this.graph = graph;
    }

    /** Returns a new graph to which {@link #addPackages} has added the given entries. */
    public static BuildGraph of(Collection<SpecEntry> entries) {
        BuildGraph graph = new BuildGraph();
        graph.addPackages(entries);
        return graph;
    }

    /**
     * Returns the graph of the source packages in the given repositories. Each is expected to build the names that it
     * provides or, if it lists none, its own name. Its tests have the same requirements as its build.
     */
    public static BuildGraph ofSources(List<Repository> repositories) {
        return new BuildGraph(Graph.of(repositories.stream()
                .flatMap(repository -> repository.packages().stream())
                .filter(RpmPackage::isSource)
                .flatMap(SourceEntries::of)
                .toList()));
    }

    /**
     * Reads the specs.json of the Azure Linux toolkit, plain or compressed. Relative paths in it are resolved against
     * its directory, and then against the working directory.
     *
     * @throws RpmFormatException with the line number, if the file is malformed
     */
    public static BuildGraph readSpecs(Path file) throws IOException {
        Graph graph = Graph.of(SpecsJson.read(file));
        graph.base = file.toAbsolutePath().resolveSibling("");
        return new BuildGraph(graph);
    }

    /**
     * Reads a graph that {@link #writeDot} wrote in this or an earlier release, or a graph.dot of the Azure Linux
     * toolkit.
     *
     * @throws RpmFormatException if the file is malformed, or from a later release
     */
    public static BuildGraph readDot(Path file) throws IOException {
        Graph graph = GraphDot.read(file);
        graph.isSaved = true;
        return new BuildGraph(graph);
    }

    /** Writes the graph as DOT, which Graphviz can draw and {@link #readDot} can read. */
    public void writeDot(Appendable out) throws IOException {
        GraphDot.rendering(graph).writeDot(out);
    }

    /**
     * Writes the graph in the graph.dot format of the Azure Linux toolkit, with a build node for each provide. That
     * format has no checksums of source packages.
     *
     * @since 1.2
     */
    public void writeToolkitDot(Appendable out) throws IOException {
        ToolkitDotWriter.write(graph, out);
    }

    /** Returns all nodes. */
    public List<BuildNode> nodes() {
        return wrap(graph.nodes());
    }

    /** Returns the nodes of one type. */
    public List<BuildNode> nodes(NodeType type) {
        return wrap(graph.nodes(NodeKind.valueOf(type.name())));
    }

    /** Returns whether a node is in this graph. */
    public boolean contains(BuildNode node) {
        return graph.contains(node.node);
    }

    /**
     * Returns an immutable snapshot of the nodes and edges, for the algorithms and output formats of rpm-graph. Takes
     * O(V + E) time.
     */
    public PkgGraph<BuildNode> toPkgGraph() {
        return PkgGraph.of(nodes(), node -> wrap(node.node.needs));
    }

    /** Returns the run node with exactly this constraint or, if there is none, the remote node with it. */
    public Optional<BuildNode> findExact(Constraint constraint) {
        return graph.findExact(constraint.capability).map(this::wrap);
    }

    /**
     * Returns the run node with the highest version that satisfies a constraint or, if there is none, the highest such
     * remote node.
     */
    public Optional<BuildNode> findBest(Constraint constraint) {
        return graph.findBest(constraint.capability).map(this::wrap);
    }

    /** Returns the goal with the given name. */
    public Optional<BuildNode> findGoal(String name) {
        return graph.findGoal(name).map(this::wrap);
    }

    /** Returns the build node of a local node's source package. */
    public Optional<BuildNode> buildOf(BuildNode node) {
        return graph.buildOf(node.node).map(this::wrap);
    }

    /** Returns the test node of a local node's source package. */
    public Optional<BuildNode> testOf(BuildNode node) {
        return graph.testOf(node.node).map(this::wrap);
    }

    /** Returns the binary packages that a node's source is expected to produce and that the predicate rejects. */
    public List<String> missingRpms(BuildNode node, Predicate<String> exists) {
        return buildOf(node).stream()
                .flatMap(build -> build.rpms().stream())
                .filter(exists.negate())
                .toList();
    }

    /**
     * Adds the nodes of the given entries, and links each requirement to the best run node, or else to a remote node.
     * An entry that repeats a provide adds no run node. A requirement that its own binary package satisfies adds no
     * edge.
     */
    public void addPackages(Collection<SpecEntry> entries) {
        graph.addPackages(entries.stream().map(entry -> entry.entry).toList());
    }

    /** Returns the remote node with exactly this constraint, adding it as unresolved if there is none. */
    public BuildNode addRemote(Constraint constraint) {
        return wrap(graph.addRemote(constraint.capability));
    }

    /** Adds a meta node between the given dependents and dependencies. */
    public BuildNode addMeta(Collection<BuildNode> dependents, Collection<BuildNode> dependencies) {
        return wrap(graph.addMeta(unwrap(dependents), unwrap(dependencies)));
    }

    /**
     * Adds a goal that depends on the given nodes.
     *
     * @param extraLayers how many levels of dependent run and test nodes to add to the goal
     * @throws IllegalArgumentException if a goal with this name exists
     */
    public BuildNode addGoal(String name, Collection<BuildNode> targets, int extraLayers) {
        return wrap(graph.addGoal(name, unwrap(targets), extraLayers));
    }

    /**
     * Adds a goal for packages and tests, each looked up with {@link #findExact} and then {@link #findBest}.
     *
     * @param packages the packages to build; an empty list means every run and remote node
     * @param tests the packages to test; an empty list means every test
     * @param extraLayers how many levels of dependent run and test nodes to add to the goal
     * @throws IllegalArgumentException if a goal with this name exists, or a constraint matches nothing
     */
    public BuildNode addGoal(String name, List<Constraint> packages, List<Constraint> tests, int extraLayers) {
        return addGoal(name, packages, tests, extraLayers, /* strict= */ true);
    }

    /**
     * Adds a goal for packages and tests like {@link #addGoal(String, List, List, int)}, but skips constraints that
     * match nothing.
     */
    public BuildNode addLenientGoal(String name, List<Constraint> packages, List<Constraint> tests, int extraLayers) {
        return addGoal(name, packages, tests, extraLayers, /* strict= */ false);
    }

    private BuildNode addGoal(
            String name, List<Constraint> packages, List<Constraint> tests, int extraLayers, boolean strict) {
        return wrap(graph.addGoal(
                name,
                Goals.targets(graph, Constraint.unwrap(packages), Constraint.unwrap(tests), strict),
                extraLayers));
    }

    /**
     * Makes one node depend on another.
     *
     * @throws IllegalArgumentException if they are the same node
     */
    public void addEdge(BuildNode from, BuildNode to) {
        graph.addEdge(from.node, to.node);
    }

    /** Removes an edge, if it exists. */
    public void removeEdge(BuildNode from, BuildNode to) {
        graph.removeEdge(from.node, to.node);
    }

    /** Removes a node and its edges. */
    public void remove(BuildNode node) {
        graph.remove(node.node);
    }

    /** Adds a copy of a node, with a new id and no edges. */
    public BuildNode cloneNode(BuildNode node) {
        return wrap(graph.cloneNode(node.node));
    }

    /**
     * Replaces several nodes with one new run node, which takes over their dependents.
     *
     * @param provides what the new node provides
     * @param parent the run node that the new node depends on
     * @param victims the nodes to remove
     * @throws IllegalArgumentException if the parent is not a run node, or is to be removed; the graph is then
     *     unchanged
     */
    public BuildNode collapse(Constraint provides, BuildNode parent, Collection<BuildNode> victims) {
        return wrap(graph.collapse(provides.capability, parent.node, unwrap(victims)));
    }

    /**
     * Marks each unresolved remote node that a repository provides as {@link NodeState#CACHED}, with the location of
     * the best provider.
     */
    public void resolveRemotes(Resolver upstream) {
        new UpstreamLookup(upstream).resolveRemotes(graph);
    }

    /**
     * Marks each build whose expected binary packages are all in a repository, and its run nodes, as
     * {@link NodeState#DELTA}.
     */
    public void markDeltas(Resolver upstream) {
        new UpstreamLookup(upstream).markDeltas(graph);
    }

    /**
     * Breaks the dependency loops that can be broken. A loop of run nodes gets a meta node. In any other loop, as few
     * builds as possible use a prebuilt package or, failing that, an upstream one. Takes O(E log V) time, or linear
     * time if there is no loop.
     *
     * @return the loops that remain
     */
    public List<BuildLoop> makeAcyclic(LoopFixes fixes) {
        return graph.makeAcyclic(fixes.options()).stream().map(BuildLoop::new).toList();
    }

    /** Returns a deep copy. */
    public BuildGraph copy() {
        return new BuildGraph(graph.copy());
    }

    /** Returns a deep copy of a node and its transitive dependencies. */
    public BuildGraph subgraph(BuildNode root) {
        return new BuildGraph(graph.subgraph(root.node));
    }

    private BuildNode wrap(Node node) {
        return wrappers.computeIfAbsent(node, key -> new BuildNode(this, key));
    }

    List<BuildNode> wrap(Collection<Node> nodes) {
        return nodes.stream().map(this::wrap).toList();
    }

    private static List<Node> unwrap(Collection<BuildNode> nodes) {
        return nodes.stream().map(node -> node.node).toList();
    }

    @Override
    public String toString() {
        return "BuildGraph[" + graph.nodes().size() + " nodes]";
    }
}
