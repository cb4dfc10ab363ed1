package org.rpm4j.dependency;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The syntax tree of a dependency, with one subclass for each operator of rpm's rich (boolean) dependencies. Immutable.
 *
 * <p>Each node prints exactly the text that it was parsed from, and nodes are equal if their texts are.
 */
public abstract sealed class Expression {
    private final String text;
    private final List<Expression> operands;

    private Expression(String text, List<Expression> operands) {
        this.text = text;
        this.operands = List.copyOf(operands);
    }

    /**
     * Parses a plain or rich dependency, nested at most 64 deep.
     *
     * @throws IllegalArgumentException if the text is malformed; the message gives the position
     */
    public static Expression parse(String text) {
        return new ExpressionParser(text).parse(null);
    }

    /**
     * Parses a dependency, and also rejects the forms that rpmbuild rejects for the given kind: {@code if} in an "or"
     * context, {@code unless} in an "and" context, and any rich provide or obsolete. Conflicts, Supplements and
     * Enhances start in an "or" context; Requires, Recommends and Suggests start in an "and" context.
     *
     * @throws IllegalArgumentException if the text is malformed or not allowed; the message gives the position
     */
    public static Expression parse(String text, DependencyKind kind) {
        return new ExpressionParser(text).parse(kind);
    }

    /** Returns the operands from left to right; none for a {@link Simple}. */
    public final List<Expression> operands() {
        return operands;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Expression that && text.equals(that.text);
    }

    @Override
    public final int hashCode() {
        return text.hashCode();
    }

    /** Returns the text that this was parsed from. */
    @Override
    public final String toString() {
        return text;
    }

    /** Returns a copy of this node with different source text, so that redundant parentheses are preserved. */
    abstract Expression withText(String other);

    /** A name with an optional range. */
    public static final class Simple extends Expression {
        private final Dependency dependency;

        Simple(String text, Dependency dependency) {
            super(text, List.of());
            this.dependency = dependency;
        }

        /** Returns the name and range. */
        public Dependency dependency() {
            return dependency;
        }

        @Override
        Expression withText(String other) {
            return new Simple(other, dependency);
        }
    }

    /** {@code (A and B ...)}: every operand must be satisfied. */
    public static final class And extends Expression {
        And(String text, List<Expression> operands) {
            super(text, operands);
        }

        @Override
        Expression withText(String other) {
            return new And(other, operands());
        }
    }

    /** {@code (A or B ...)}: at least one operand must be satisfied. */
    public static final class Or extends Expression {
        Or(String text, List<Expression> operands) {
            super(text, operands);
        }

        @Override
        Expression withText(String other) {
            return new Or(other, operands());
        }
    }

    /** {@code (A with B ...)}: a single package must match every operand. */
    public static final class With extends Expression {
        With(String text, List<Expression> operands) {
            super(text, operands);
        }

        @Override
        Expression withText(String other) {
            return new With(other, operands());
        }
    }

    /** {@code (A without B)}: a single package must match the first of two operands and not the second. */
    public static final class Without extends Expression {
        Without(String text, List<Expression> operands) {
            super(text, operands);
        }

        @Override
        Expression withText(String other) {
            return new Without(other, operands());
        }
    }

    /** The base class of {@link If} and {@link Unless}: {@code (subject OP condition [else otherwise])}. */
    public abstract static sealed class Conditional extends Expression {
        private Conditional(String text, List<Expression> operands) {
            super(text, operands);
        }

        /** Returns the operand before the operator. */
        public final Expression subject() {
            return operands().get(0);
        }

        /** Returns the operand after the operator. */
        public final Expression condition() {
            return operands().get(1);
        }

        /** Returns the operand after {@code else}, if there is one. */
        public final Optional<Expression> otherwise() {
            return operands().size() > 2 ? Optional.of(operands().get(2)) : Optional.empty();
        }
    }

    /** {@code (A if B [else C])}: A when B is satisfied; otherwise C, or true without an {@code else}. */
    public static final class If extends Conditional {
        If(String text, List<Expression> operands) {
            super(text, operands);
        }

        @Override
        Expression withText(String other) {
            return new If(other, operands());
        }
    }

    /** {@code (A unless B [else C])}: A when B is not satisfied; otherwise C, or false without an {@code else}. */
    public static final class Unless extends Conditional {
        Unless(String text, List<Expression> operands) {
            super(text, operands);
        }

        @Override
        Expression withText(String other) {
            return new Unless(other, operands());
        }
    }
}
