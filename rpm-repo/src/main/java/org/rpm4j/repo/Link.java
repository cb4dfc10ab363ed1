package org.rpm4j.repo;

import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.graph.Strength;

/**
 * A dependency that causes an edge between two packages in a {@link Resolution}. One edge can have several links.
 * Immutable.
 */
public final class Link {
    private final RpmPackage from;
    private final RpmPackage to;
    private final Kind kind;
    private final Dependency requirement;

    Link(RpmPackage from, RpmPackage to, Kind kind, Dependency requirement) {
        this.from = from;
        this.to = to;
        this.kind = kind;
        this.requirement = requirement;
    }
    /** The reason why one package depends on another. */
    public enum Kind {
        /** A binary package requires the target in order to be installed. */
        INSTALL,
        /** A source package requires the target in order to be built. */
        BUILD,
        /** A weak dependency or an ordering hint refers to the target. */
        WEAK,
        /** A binary package was built from the target, which is a source package. */
        SOURCE
    }

    static Link requiring(RpmPackage from, RpmPackage to, Dependency requirement) {
        return new Link(from, to, from.isSource() ? Kind.BUILD : Kind.INSTALL, requirement);
    }

    static Link toSource(RpmPackage binary, RpmPackage source) {
        return new Link(binary, source, Kind.SOURCE, Dependency.named(source.name()));
    }

    /** Returns the dependent package. */
    public RpmPackage from() {
        return from;
    }

    /** Returns the target: the package that is depended on. */
    public RpmPackage to() {
        return to;
    }

    /** Returns the kind of dependency. */
    public Kind kind() {
        return kind;
    }

    /** Returns the dependency that links them; for {@link Kind#SOURCE}, the source package's name. */
    public Dependency requirement() {
        return requirement;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Link link
                && from.equals(link.from)
                && to.equals(link.to)
                && kind == link.kind
                && requirement.equals(link.requirement);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * from.hashCode() + to.hashCode()) + requirement.hashCode();
    }

    Strength strength() {
        if (kind == Kind.WEAK || kind == Kind.SOURCE) return Strength.WEAK;
        return requirement.isPrerequisite() ? Strength.PREREQUISITE : Strength.NORMAL;
    }

    /** Returns the link as a sentence. */
    @Override
    public String toString() {
        return switch (kind) {
            case INSTALL -> from + " requires " + requirement + ", from " + to;
            case BUILD -> from + " needs " + requirement + " to build, from " + to;
            case WEAK -> from + " brings in " + to + " by the weak dependency " + requirement;
            case SOURCE -> from + " is built from " + to;
        };
    }
}
