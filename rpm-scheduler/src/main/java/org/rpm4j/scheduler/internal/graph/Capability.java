package org.rpm4j.scheduler.internal.graph;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Expression;
import org.rpm4j.dependency.Operator;
import org.rpm4j.version.Evr;

/**
 * A name with at most two version conditions, or a rich dependency. The public {@code Constraint} wraps it. Immutable.
 */
public final class Capability implements Comparable<Capability> {
    private static final int RANGE_BITS = 0xe;

    private final Dependency first;
    private final @Nullable Dependency second;

    private final int hash;

    private Capability(Dependency first, @Nullable Dependency second) {
        this.hash = 31 * first.hashCode() + Objects.hashCode(second);
        this.first = first;
        this.second = second;
    }

    public static Capability of(Dependency dependency) {
        if (dependency.isVersioned() && (dependency.flags() & ~RANGE_BITS) == 0)
            return new Capability(dependency, null);
        String range = dependency.isVersioned()
                ? dependency.toString().substring(dependency.name().length() + 1)
                : "";
        return new Capability(
                Dependency.of(
                        dependency.name(),
                        range.isEmpty() ? 0 : dependency.flags() & RANGE_BITS,
                        range.substring(range.indexOf(' ') + 1)),
                null);
    }

    public static Capability of(Dependency first, Dependency second) {
        if (!first.overlaps(second))
            throw new IllegalArgumentException("no package can be both " + first + " and " + second);
        if (!first.isVersioned() || !second.isVersioned()) return of(first.isVersioned() ? first : second);
        return new Capability(of(first).first, of(second).first);
    }

    public static Capability parse(String text) {
        int comma = text.startsWith("(") ? -1 : text.indexOf(',');
        if (comma < 0) return of(Dependency.parse(text));
        Dependency first = Dependency.parse(text.substring(0, comma));
        return of(first, Dependency.parse(first.name() + " " + text.substring(comma + 1)));
    }

    public String name() {
        return first.name();
    }

    public List<Dependency> conditions() {
        return second == null ? List.of(first) : List.of(first, second);
    }

    public boolean isImplicit() {
        return name().startsWith("/") || (name().contains("(") && name().contains(")"));
    }

    public boolean overlaps(Capability other) {
        return other.isMetBy(first) && (second == null || other.isMetBy(second));
    }

    public boolean isMetBy(Dependency provide) {
        return first.overlaps(provide) && (second == null || second.overlaps(provide));
    }

    /** Returns the lower bound of the versions that satisfy this capability. */
    Optional<Evr> lowerBound() {
        Optional<Evr> one = lowerBound(first);
        Optional<Evr> other = second == null ? Optional.empty() : lowerBound(second);
        return one.isEmpty() || (other.isPresent() && one.get().isOlderThan(other.get())) ? other : one;
    }

    private static Optional<Evr> lowerBound(Dependency condition) {
        return condition.operator().map(Operator::symbol).orElse("<").startsWith("<")
                ? Optional.empty()
                : condition.evr();
    }

    /** Returns the alternatives, any one of which satisfies this capability. A plain capability returns itself. */
    public List<Capability> alternatives() {
        if (!first.isRich()) return List.of(this);
        try {
            return alternatives(first.expression()).toList();
        } catch (IllegalArgumentException malformed) {
            return List.of(this);
        }
    }

    private static Stream<Capability> alternatives(Expression expression) {
        if (expression instanceof Expression.Simple simple) return Stream.of(of(simple.dependency()));
        if (expression instanceof Expression.Or)
            return expression.operands().stream().flatMap(Capability::alternatives);
        if (expression instanceof Expression.With
                && expression.operands().get(0) instanceof Expression.Simple a
                && expression.operands().get(1) instanceof Expression.Simple b
                && a.dependency().overlaps(b.dependency())) {
            return Stream.of(of(a.dependency(), b.dependency()));
        }
        return alternatives(expression.operands().get(0));
    }

    /**
     * Returns the constraints that must all be met for this one. A condition counts as true if it is among the names
     * asked for beside it.
     */
    List<Capability> conjuncts(Collection<Capability> beside) {
        if (!first.isRich()) return List.of(this);
        try {
            return conjuncts(first.expression(), beside).toList();
        } catch (IllegalArgumentException malformed) {
            return List.of(this);
        }
    }

    private static Stream<Capability> conjuncts(Expression expression, Collection<Capability> beside) {
        if (expression instanceof Expression.And)
            return expression.operands().stream().flatMap(operand -> conjuncts(operand, beside));
        if (expression instanceof Expression.Conditional rule) {
            boolean holds = alternatives(rule.condition())
                    .anyMatch(condition -> beside.stream().anyMatch(condition::overlaps));
            return (holds == rule instanceof Expression.If ? Optional.of(rule.subject()) : rule.otherwise())
                    .stream().flatMap(branch -> conjuncts(branch, beside));
        }
        return Stream.of(of(
                expression instanceof Expression.Simple simple
                        ? simple.dependency()
                        : Dependency.named(expression.toString())));
    }

    /** Converts this capability to one dependency, which is rich if there are two conditions. */
    public Dependency asDependency() {
        return second == null ? first : Dependency.named("(" + first + " with " + second + ")");
    }

    /** Orders by text, for listing. */
    @Override
    public int compareTo(Capability other) {
        return toString().compareTo(other.toString());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Capability that && first.equals(that.first) && Objects.equals(second, that.second);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** Returns the text that {@link #parse} reads. */
    @Override
    public String toString() {
        return second == null
                ? first.toString()
                : first + "," + second.toString().substring(name().length());
    }

    /**
     * Returns whether this is a provide of a package's name that has another epoch. A file name does not show the
     * epoch.
     */
    public boolean hasOtherEpochThan(String name, Evr evr) {
        return name().equals(name)
                && first.evr()
                        .filter(own -> own.epoch().orElse(0) != evr.epoch().orElse(0))
                        .isPresent();
    }
}
