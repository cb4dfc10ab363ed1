package org.rpm4j.repo;

import org.rpm4j.dependency.Dependency;

/** A requirement that cannot be met. Immutable. */
public final class Problem {
    private final RpmPackage subject;
    private final Dependency requirement;
    private final String message;

    Problem(RpmPackage subject, Dependency requirement, String message) {
        this.subject = subject;
        this.requirement = requirement;
        this.message = message;
    }

    /** Returns the package that has the problem. */
    public RpmPackage subject() {
        return subject;
    }

    /** Returns the requirement. */
    public Dependency requirement() {
        return requirement;
    }

    /** Returns a sentence for people. */
    public String message() {
        return message;
    }

    @Override
    public String toString() {
        return message;
    }
}
