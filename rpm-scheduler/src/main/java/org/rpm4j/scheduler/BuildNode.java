package org.rpm4j.scheduler;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeStatus;

/**
 * A node of one {@link BuildGraph}, equal only to itself. It reflects later changes to its graph, and is not
 * thread-safe.
 */
public final class BuildNode {
    private final BuildGraph graph;
    final Node node;

    BuildNode(BuildGraph graph, Node node) {
        this.graph = graph;
        this.node = node;
    }

    /** Returns a number that is unique in the graph, and stays the same in copies of the graph. */
    public int id() {
        return node.id;
    }

    /** Returns what the node represents. */
    public NodeType type() {
        return NodeType.valueOf(node.type.name());
    }

    /** Returns the node's state. */
    public NodeState state() {
        return NodeState.valueOf(node.state.name());
    }

    /** Sets the node's state. */
    public void setState(NodeState state) {
        node.state = NodeStatus.valueOf(state.name());
    }

    /** Returns what a run or prebuilt node provides, or what a remote node requires. */
    public Optional<Constraint> constraint() {
        return node.constraint().map(Constraint::new);
    }

    /** Returns the name of the provide, the spec or the goal. */
    public String name() {
        return node.name();
    }

    /** Returns the path or URL of the source package of a local node. */
    public Optional<String> sourceRpm() {
        return nonEmpty(node.source.srpm());
    }

    /** Returns the path of the spec file, if specs.json has one. */
    public Optional<String> spec() {
        return nonEmpty(node.source.spec());
    }

    /** Returns the directory of the source files, if specs.json has one. */
    public Optional<String> sourceFolder() {
        return nonEmpty(node.source.sourceDir());
    }

    /**
     * Returns the repository of the source package or, for a remote node, of its provider.
     *
     * @since 1.1
     */
    public Optional<String> sourceRepository() {
        return nonEmpty(node.repository);
    }

    /** Returns the architecture, if specs.json has one. */
    public Optional<String> arch() {
        return nonEmpty(node.source.arch());
    }

    /**
     * Returns the binary packages that a build is expected to produce or, for any other node, the one that provides it.
     * An architecture that is not known before the build is {@code *}.
     */
    public List<String> rpms() {
        return List.copyOf(node.rpms);
    }

    /** Returns the nodes that this one depends on directly, ordered by id. */
    public List<BuildNode> dependencies() {
        return graph.wrap(node.dependencies());
    }

    /** Returns the nodes that depend on this one directly, ordered by id. */
    public List<BuildNode> dependents() {
        return graph.wrap(node.dependents());
    }

    private static Optional<String> nonEmpty(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(text);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return node.id;
    }

    /** Returns a label such as {@code lib = 1-1 (run)}. */
    @Override
    public String toString() {
        return node.toString();
    }
}
