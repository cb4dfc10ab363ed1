package org.rpm4j.scheduler;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Something that a job needed and did not get. Immutable. */
public final class Blocker {
    private final String name;
    private final Cause cause;

    Blocker(String name, Cause cause) {
        this.name = name;
        this.cause = cause;
    }
    /** Why something was not there. */
    public enum Cause {
        /** Its build failed. */
        FAILED,
        /** It was not built, being blocked itself or in a loop. */
        UNBUILT,
        /** Nothing provides it. */
        UNRESOLVED
    }

    /** Returns the file name of a source package, or a requirement. */
    public String name() {
        return name;
    }

    /** Returns what became of it. */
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
