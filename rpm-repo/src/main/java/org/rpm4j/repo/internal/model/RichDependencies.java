package org.rpm4j.repo.internal.model;

import java.util.function.Predicate;
import org.rpm4j.dependency.Expression;

/** Evaluates rich dependencies against a fixed set of packages, as rpm does. */
public final class RichDependencies {
    private RichDependencies() {}

    /** Returns whether an expression holds. {@code isProvided} answers for the terms that one package must satisfy. */
    public static boolean holds(Expression expression, Predicate<Expression> isProvided) {
        if (expression instanceof Expression.And)
            return expression.operands().stream().allMatch(part -> holds(part, isProvided));
        if (expression instanceof Expression.Or)
            return expression.operands().stream().anyMatch(part -> holds(part, isProvided));
        if (expression instanceof Expression.Conditional conditional) {
            boolean isIf = expression instanceof Expression.If;
            return holds(conditional.condition(), isProvided) == isIf
                    ? holds(conditional.subject(), isProvided)
                    : conditional
                            .otherwise()
                            .map(part -> holds(part, isProvided))
                            .orElse(isIf);
        }
        return isProvided.test(expression);
    }
}
