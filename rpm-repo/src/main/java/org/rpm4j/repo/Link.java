package org.rpm4j.repo;

import org.rpm4j.dependency.Dependency;
import org.rpm4j.graph.Strength;

/**
 * One reason for an edge between two packages.
 *
 * @param from the package that needs
 * @param to the package that is needed
 * @param kind what it is needed for
 * @param requirement the dependency that links them; for {@link Kind#SOURCE}, the source package's name
 */
public record Link(RpmPackage from, RpmPackage to, Kind kind, Dependency requirement) {
    /** What one package needs another for. */
    public enum Kind {
        /** A binary package requires it. */
        INSTALL,
        /** A source package requires it to build. */
        BUILD,
        /** A weak dependency or an ordering hint asks for it. */
        WEAK,
        /** A binary package is built from it. */
        SOURCE
    }

    static Link requiring(RpmPackage from, RpmPackage to, Dependency requirement) {
        return new Link(from, to, from.isSource() ? Kind.BUILD : Kind.INSTALL, requirement);
    }

    static Link toSource(RpmPackage binary, RpmPackage source) {
        return new Link(binary, source, Kind.SOURCE, Dependency.of(source.name()));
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
