package org.rpm4j.repo.internal.solver;

import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.internal.model.Ids;

/**
 * A SAT clause over package ids, which libsolv calls a rule. If the package that owns the clause and all packages in
 * {@code conditions} are installed, then at least one of {@code options} must be. In conjunctive normal form, the owner
 * and {@code conditions} are the negative literals, and {@code options} the positive ones.
 *
 * <p>A clause without options is a conflict, or a requirement that has no provider. The owner is not stored, so
 * packages with the same requirement share its clauses.
 */
public final class Clause {
    /** The kind of request, dependency or policy that a clause was generated from. */
    public enum Kind {
        REQUEST,
        /** An installed package must stay or be replaced, which libsolv calls an update rule. */
        KEEP,
        REQUIRES,
        CONFLICTS,
        OBSOLETES,
        SAME_NAME,
        WEAK,
        /** A 32-bit package requires the 64-bit build of the same name and version; see {@link MultilibRules}. */
        MULTILIB,
        /** A dependency that is malformed or too complex, and is treated as unsatisfiable. */
        UNUSABLE
    }

    public final Kind kind;
    public final Dependency dependency;
    /** The ids of the packages that must all be installed for the clause to apply. */
    public final int[] conditions;
    /** The ids of the packages that satisfy the clause, most preferred first. */
    public final int[] options;
    /**
     * The number of leading options that provide what the dependency asks for. The remaining options satisfy the clause
     * only by changing the value of the condition in a rich dependency.
     */
    public final int providerCount;
    /** The number of leading options that are tied for the best rank. */
    final int tiedCount;

    Clause(Kind kind, Dependency dependency, int[] conditions, int[] options, int providerCount, int tiedCount) {
        this.kind = kind;
        this.dependency = dependency;
        this.conditions = conditions;
        this.options = options;
        this.providerCount = providerCount;
        this.tiedCount = tiedCount;
    }

    /** Returns a clause that forbids installing {@code other} together with the clause's owner. */
    public static Clause forbidding(Kind kind, Dependency dependency, int other) {
        return new Clause(kind, dependency, new int[] {other}, Ids.NONE, 0, 0);
    }

    /** Returns a clause that requires one of the options if the package {@code condition} is installed. */
    static Clause implying(Kind kind, Dependency dependency, int condition, int[] options) {
        return new Clause(
                kind, dependency, new int[] {condition}, options, options.length, Math.min(1, options.length));
    }

    /** Returns an unconditional clause that requires one of the options, which are in order of preference. */
    static Clause choosing(Kind kind, Dependency dependency, int[] options) {
        return new Clause(kind, dependency, Ids.NONE, options, options.length, Math.min(1, options.length));
    }
}
