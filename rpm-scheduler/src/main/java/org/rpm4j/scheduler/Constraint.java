package org.rpm4j.scheduler;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.scheduler.internal.graph.Capability;

/**
 * A name with at most two conditions on its version, such as {@code lib >= 1, < 3}, or a rich dependency. Immutable.
 */
public final class Constraint implements Comparable<Constraint> {
    final Capability capability;

    Constraint(Capability capability) {
        this.capability = capability;
    }

    static List<Capability> unwrap(List<Constraint> constraints) {
        return constraints.stream().map(constraint -> constraint.capability).toList();
    }

    /** Returns the constraint of one dependency, without qualifiers such as {@code pre}. */
    public static Constraint of(Dependency dependency) {
        return new Constraint(Capability.of(dependency));
    }

    /**
     * Returns the constraint that two dependencies on the same name both hold.
     *
     * @throws IllegalArgumentException if their names differ, or no version satisfies both
     */
    public static Constraint of(Dependency first, Dependency second) {
        return new Constraint(Capability.of(first, second));
    }

    /**
     * Parses {@code name}, {@code name OP version}, {@code name OP version, OP version} or a rich dependency.
     *
     * @throws IllegalArgumentException if the text is malformed or contradictory
     */
    public static Constraint parse(String text) {
        return new Constraint(Capability.parse(text));
    }

    /** Returns the name, or the text of a rich dependency. */
    public String name() {
        return capability.name();
    }

    /** Returns the one or two dependencies that must both hold. */
    public List<Dependency> conditions() {
        return capability.conditions();
    }

    /**
     * Returns whether the name is a path or a generated provide such as {@code pkgconfig(x)}. Its provider is known
     * only after a build.
     */
    public boolean isImplicit() {
        return capability.isImplicit();
    }

    /**
     * Returns whether some version satisfies both constraints, by rpm's rules. A rich dependency overlaps only itself.
     */
    public boolean overlaps(Constraint other) {
        return capability.overlaps(other.capability);
    }

    /** Compares the text of two constraints, not their versions. */
    @Override
    public int compareTo(Constraint other) {
        return capability.compareTo(other.capability);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Constraint that && capability.equals(that.capability);
    }

    @Override
    public int hashCode() {
        return capability.hashCode();
    }

    /** Returns the text that {@link #parse} reads. */
    @Override
    public String toString() {
        return capability.toString();
    }
}
