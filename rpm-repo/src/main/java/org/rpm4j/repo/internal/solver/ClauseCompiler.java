package org.rpm4j.repo.internal.solver;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Expression;
import org.rpm4j.repo.internal.model.Ids;

/** Converts a dependency, simple or rich, to clauses over package ids in conjunctive normal form (CNF). */
final class ClauseCompiler {
    /** Bounds the conversion, because distributing OR over AND can produce exponentially many clauses. */
    private static final int MAX_TERMS = 20_000;

    private final Pool pool;
    private final boolean honoursGiven;
    private int steps;

    /**
     * A clause whose options are not yet ranked. Providers of the dependency itself ({@code wanted}) are kept apart
     * from packages that only affect a condition ({@code conditionOptions}).
     */
    private record Term(List<Integer> conditions, List<Integer> wanted, List<Integer> conditionOptions) {
        Term or(Term other) {
            return new Term(
                    joined(conditions, other.conditions),
                    joined(wanted, other.wanted),
                    joined(conditionOptions, other.conditionOptions));
        }

        private static List<Integer> joined(List<Integer> a, List<Integer> b) {
            return Stream.concat(a.stream(), b.stream()).distinct().toList();
        }
    }

    private ClauseCompiler(Pool pool, boolean honoursGiven) {
        this.honoursGiven = honoursGiven;
        this.pool = pool;
    }

    /**
     * Returns clauses that are all satisfied exactly when the dependency is true or, for a conflict, when it is false.
     * A malformed or too complex dependency yields one unsatisfiable clause.
     */
    static List<Clause> compile(Pool pool, Clause.Kind kind, Dependency dependency) {
        ClauseCompiler compiler = new ClauseCompiler(pool, kind != Clause.Kind.CONFLICTS);
        if (compiler.honoursGiven && pool.isGiven(dependency)) return List.of();
        if (!dependency.isRich() && kind != Clause.Kind.CONFLICTS)
            return List.of(compiler.ranked(
                    kind, dependency, Ids.NONE, compiler.usable(pool.providers.of(dependency)), Ids.NONE));
        try {
            return compiler.terms(dependency.expression(), kind != Clause.Kind.CONFLICTS, true).stream()
                    .filter(term -> Collections.disjoint(term.conditions(), term.wanted())
                            && Collections.disjoint(term.conditions(), term.conditionOptions()))
                    .map(term -> compiler.ranked(
                            kind,
                            dependency,
                            array(term.conditions()),
                            array(term.wanted()),
                            array(term.conditionOptions())))
                    .toList();
        } catch (IllegalArgumentException malformed) {
            return List.of(Clause.choosing(Clause.Kind.UNUSABLE, dependency, Ids.NONE));
        }
    }

    private static int[] array(List<Integer> ids) {
        return ids.stream().mapToInt(id -> id).toArray();
    }

    private int[] usable(int[] ids) {
        Ids usable = new Ids();
        for (int id : ids) {
            if (pool.isUsable(id)) usable.add(id);
        }
        return usable.size() == ids.length ? ids : usable.toArray();
    }

    private Clause ranked(
            Clause.Kind kind, Dependency dependency, int[] conditions, int[] wanted, int[] conditionOptions) {
        Ranking ranking = Ranking.of(pool, wanted);
        int[] best = ranking.sorted;
        int[] options = conditionOptions.length == 0
                ? best
                : IntStream.concat(IntStream.of(best), IntStream.of(pool.bestFirst(conditionOptions)))
                        .distinct()
                        .toArray();
        return new Clause(kind, dependency, conditions, options, best.length, ranking.tiedCount);
    }

    /**
     * Returns the CNF terms that force an expression to evaluate to {@code value}. An empty list is always true, and an
     * empty term is always false.
     */
    private List<Term> terms(Expression expression, boolean value, boolean wanted) {
        if (++steps > MAX_TERMS) throw new IllegalArgumentException("too complex");
        if (expression instanceof Expression.Conditional conditional)
            return conditionalTerms(conditional, value, wanted);
        if (expression instanceof Expression.And || expression instanceof Expression.Or) {
            boolean all = (expression instanceof Expression.And) == value;
            return expression.operands().stream()
                    .map(operand -> terms(operand, value, wanted))
                    .reduce(all ? this::both : this::either)
                    .orElseThrow();
        }
        if (honoursGiven && expression instanceof Expression.Simple simple && pool.isGiven(simple.dependency()))
            return value ? List.of() : List.of(new Term(List.of(), List.of(), List.of()));
        List<Integer> matching =
                IntStream.of(usable(pool.providers.of(expression))).boxed().toList();
        if (!value)
            return matching.stream()
                    .map(id -> new Term(List.of(id), List.of(), List.of()))
                    .toList();
        return List.of(wanted ? new Term(List.of(), matching, List.of()) : new Term(List.of(), List.of(), matching));
    }

    private List<Term> conditionalTerms(Expression.Conditional conditional, boolean value, boolean wanted) {
        // The subject applies if the condition is true for 'if', or false for 'unless'. Otherwise the 'else' branch
        // applies; a missing one is true for 'if' and false for 'unless'.
        boolean applies = conditional instanceof Expression.If;
        List<Term> subject = terms(conditional.subject(), value, wanted);
        Optional<Expression> otherwise = conditional.otherwise();
        if (otherwise.isEmpty())
            return applies == value
                    ? either(subject, terms(conditional.condition(), !applies, false))
                    : both(subject, terms(conditional.condition(), applies, false));
        return both(
                either(subject, terms(conditional.condition(), !applies, false)),
                either(terms(otherwise.get(), value, wanted), terms(conditional.condition(), applies, false)));
    }

    private List<Term> both(List<Term> a, List<Term> b) {
        if (a.size() + b.size() > MAX_TERMS) throw new IllegalArgumentException("too complex");
        return Stream.concat(a.stream(), b.stream()).toList();
    }

    private List<Term> either(List<Term> a, List<Term> b) {
        steps = (int) Math.min(steps + (long) a.size() * b.size(), Integer.MAX_VALUE / 2);
        if (steps > MAX_TERMS) throw new IllegalArgumentException("too complex");
        return a.stream().flatMap(left -> b.stream().map(left::or)).toList();
    }
}
