package org.rpm4j.scheduler.internal.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.RpmPackage;

/** A node of a {@link Graph}, compared by identity. The public {@code BuildNode} wraps it. */
public final class Node {

    public final int id;
    public final NodeKind type;
    final @Nullable public Capability constraint;
    public final SourcePackage source;
    public final String goalName;
    public NodeStatus state;
    public String repository;
    /**
     * For a build, every binary package that it is expected to make; for other nodes, at most the one that provides
     * them.
     */
    public final List<String> rpms = new ArrayList<>(1);

    /** What was required of each node that this was linked to, by that node's constraint. Copies share it. */
    Map<Capability, List<Capability>> required = Map.of();

    public final Neighbours needs = new Neighbours();
    final Neighbours neededBy = new Neighbours();

    public Node(
            int id,
            NodeKind type,
            NodeStatus state,
            @Nullable Capability constraint,
            SourcePackage source,
            String goalName) {
        this.id = id;
        this.type = type;
        this.state = state;
        this.constraint = constraint;
        this.source = source;
        this.goalName = goalName;
        this.repository = source.listed().flatMap(RpmPackage::repository).orElse("");
    }

    public int id() {
        return id;
    }

    public Optional<Capability> constraint() {
        return Optional.ofNullable(constraint);
    }

    public String name() {
        return constraint != null
                ? constraint.name()
                : type == NodeKind.GOAL ? goalName : type == NodeKind.META ? "Meta(" + id + ")" : source.specName();
    }

    public List<Node> dependencies() {
        return needs.stream().sorted(Comparator.comparingInt(Node::id)).toList();
    }

    public List<Node> dependents() {
        return neededBy.stream().sorted(Comparator.comparingInt(Node::id)).toList();
    }

    public boolean isJob() {
        return type == NodeKind.BUILD || type == NodeKind.TEST;
    }

    public void link(Node needed) {
        if (!equals(needed)
                && !(needs.size() <= needed.neededBy.size() ? needs.has(needed) : needed.neededBy.has(this)))
            linkNew(needed);
    }

    void linkNew(Node needed) {
        needs.append(needed);
        needed.neededBy.append(this);
    }

    void unlink(Node needed) {
        needs.delete(needed);
        needed.neededBy.delete(this);
    }

    public void setRpm(String rpm) {
        rpms.clear();
        rpms.add(rpm);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return id;
    }

    /** Returns a label such as {@code lib = 1-1 (run)}. */
    @Override
    public String toString() {
        if (type == NodeKind.GOAL || type == NodeKind.META) return name();
        return (constraint != null ? constraint : source.fileName()) + " ("
                + type.name().toLowerCase(Locale.ROOT) + ")";
    }
}
