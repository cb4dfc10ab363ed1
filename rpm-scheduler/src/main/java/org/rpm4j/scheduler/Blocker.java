package org.rpm4j.scheduler;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A source package or a requirement that kept a job from starting. Immutable. */
public final class Blocker {
    private final String name;
    private final Cause cause;

    Blocker(String name, Cause cause) {
        this.name = name;
        this.cause = cause;
    }
    /** The reason that a dependency was unavailable. */
    public enum Cause {
        /** The build of the source package failed. */
        FAILED,
        /** The source package was not built, because it was blocked itself or is in a dependency loop. */
        UNBUILT,
        /** No package provides the requirement. */
        UNRESOLVED
    }

    /** Returns the file name of a source package, or a requirement. */
    public String name() {
        return name;
    }

    /** Returns why the dependency was unavailable. */
    public Cause cause() {
        return cause;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Blocker blocker && name.equals(blocker.name) && cause == blocker.cause;
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name + " (" + cause.name().toLowerCase(Locale.ROOT) + ")";
    }
}
