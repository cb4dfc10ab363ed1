package org.rpm4j.scheduler.internal.graph;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.graph.PkgGraph;

/** The nodes and edges of a build graph. The public {@code BuildGraph} wraps it, and documents each operation. */
public final class Graph {
    public final NodeIndex index = new NodeIndex();
    /** The nodes, indexed by id, with null where a node was removed. */
    private final List<@Nullable Node> slots = new ArrayList<>();
    /** The directory against which relative paths are resolved first. */
    public Path base = Path.of("");

    /** Whether the graph was read from a DOT file, and may therefore be older than its sources. */
    public boolean isSaved;

    public static Graph of(Collection<ProvideEntry> entries) {
        Graph graph = new Graph();
        graph.addPackages(entries);
        return graph;
    }

    public List<Node> nodes() {
        List<Node> nodes = new ArrayList<>(slots.size());
        for (Node node : slots) {
            if (node != null) nodes.add(node);
        }
        return Collections.unmodifiableList(nodes);
    }

    public List<Node> nodes(NodeKind type) {
        return nodes().stream().filter(node -> node.type == type).toList();
    }

    public boolean contains(Node node) {
        return node.id < slots.size() && node.equals(slots.get(node.id));
    }

    public PkgGraph<Node> toPkgGraph() {
        return PkgGraph.of(nodes(), node -> node.needs);
    }

    public Optional<Node> findExact(Capability constraint) {
        return Optional.ofNullable(index.exact(constraint));
    }

    public Optional<Node> findBest(Capability constraint) {
        return Optional.ofNullable(index.bestLocal(constraint))
                .or(() -> Optional.ofNullable(
                        index.last(constraint.name(), node -> constraint.overlaps(requireNonNull(node.constraint)))));
    }

    public Optional<Node> findGoal(String name) {
        return Optional.ofNullable(index.goals.get(name));
    }

    public Optional<Node> buildOf(Node node) {
        return Optional.ofNullable(index.builds.get(node.source.fileName()));
    }

    public Optional<Node> testOf(Node node) {
        return Optional.ofNullable(index.tests.get(node.source.fileName()));
    }

    public void addPackages(Collection<ProvideEntry> entries) {
        new Linker(this).add(entries);
    }

    public Node addRemote(Capability constraint) {
        Node known = index.last(
                constraint.name(), node -> node.type == NodeKind.REMOTE && constraint.equals(node.constraint));
        return known != null ? known : add(NodeKind.REMOTE, NodeStatus.UNRESOLVED, constraint, SourcePackage.NONE, "");
    }

    public Node addMeta(Collection<Node> dependents, Collection<Node> dependencies) {
        Stream.concat(dependents.stream(), dependencies.stream()).forEach(this::require);
        Node meta = add(NodeKind.META, NodeStatus.META, null, SourcePackage.NONE, "");
        dependents.forEach(dependent -> dependent.link(meta));
        dependencies.forEach(meta::link);
        return meta;
    }

    public Node addGoal(String name, Collection<Node> targets, int extraLayers) {
        if (index.goals.containsKey(name)) throw new IllegalArgumentException("there is already a goal named " + name);
        targets.forEach(this::require);
        Set<Node> all = Goals.withLayers(targets, extraLayers);
        Node goal = add(NodeKind.GOAL, NodeStatus.META, null, SourcePackage.NONE, name);
        all.forEach(goal::link);
        return goal;
    }

    public void addEdge(Node from, Node to) {
        if (from.equals(to)) throw new IllegalArgumentException(from + " cannot need itself");
        require(from).link(require(to));
    }

    public void removeEdge(Node from, Node to) {
        require(from).unlink(require(to));
    }

    public void remove(Node node) {
        List.copyOf(require(node).needs).forEach(node::unlink);
        List.copyOf(node.neededBy).forEach(dependent -> dependent.unlink(node));
        index.remove(node);
        slots.set(node.id, null);
    }

    public Node cloneNode(Node node) {
        return addLike(require(node), slots.size(), node.type, node.state);
    }

    public Node collapse(Capability provides, Node parent, Collection<Node> victims) {
        victims.forEach(this::require);
        if (require(parent).type != NodeKind.RUN || victims.contains(parent))
            throw new IllegalArgumentException(parent + " must be a run node, and not among those collapsed");
        Node collapsed = add(NodeKind.RUN, NodeStatus.META, provides, parent.source, "");
        collapsed.rpms.addAll(parent.rpms);
        collapsed.link(parent);
        for (Node victim : new LinkedHashSet<>(victims)) {
            victim.neededBy.stream()
                    .filter(dependent -> !dependent.equals(parent))
                    .forEach(dependent -> dependent.link(collapsed));
            remove(victim);
        }
        return collapsed;
    }

    public List<UnbrokenLoop> makeAcyclic(LoopOptions fixes) {
        return new LoopFixer(this, fixes).run();
    }

    public Graph copy() {
        return copyOf(nodes());
    }

    public Graph subgraph(Node root) {
        return copyOf(reachableFrom(List.of(require(root))).nodes());
    }

    /** Returns a snapshot of some nodes and all that they need, by id, at no cost for the rest of their graph. */
    public static PkgGraph<Node> reachableFrom(List<Node> roots) {
        BitSet seen = new BitSet();
        List<Node> found = new ArrayList<>();
        for (int i = -1; i < found.size(); i++) {
            for (Node node : i < 0 ? roots : found.get(i).needs) {
                if (!seen.get(node.id)) found.add(node);
                seen.set(node.id);
            }
        }
        found.sort(Comparator.comparingInt(Node::id));
        return PkgGraph.of(found, node -> node.needs);
    }

    private Graph copyOf(List<Node> members) {
        Graph copy = new Graph();
        copy.base = base;
        copy.isSaved = isSaved;
        members.forEach(node -> copy.addLike(node, node.id, node.type, node.state));
        for (Node node : members) {
            Node twin = copy.at(node.id);
            for (Node needed : node.needs) twin.linkNew(copy.at(needed.id));
        }
        return copy;
    }

    /** Returns one more than the highest id. */
    public int capacity() {
        return slots.size();
    }

    Node at(int id) {
        return requireNonNull(slots.get(id));
    }

    public Node add(
            NodeKind type, NodeStatus state, @Nullable Capability constraint, SourcePackage source, String goalName) {
        return put(new Node(slots.size(), type, state, constraint, source, goalName));
    }

    Node addLike(Node model, int id, NodeKind type, NodeStatus state) {
        Node node = put(new Node(id, type, state, model.constraint, model.source, model.goalName));
        node.rpms.addAll(model.rpms);
        node.required = model.required;
        node.repository = model.repository;
        return node;
    }

    public Node put(Node node) {
        while (slots.size() <= node.id) slots.add(null);
        slots.set(node.id, node);
        index.add(node);
        return node;
    }

    private Node require(Node node) {
        if (!contains(node)) throw new IllegalArgumentException(node + " is not a node of this graph");
        return node;
    }
}
