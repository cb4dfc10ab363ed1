package org.rpm4j.scheduler;

import java.util.Locale;

/**
 * Something that a job needed and did not get.
 *
 * @param name the file name of a source package, or a requirement
 * @param cause what became of it
 */
public record Blocker(String name, Cause cause) {
    /** Why something was not there. */
    public enum Cause {
        /** Its build failed. */
        FAILED,
        /** It was not built, being blocked itself. */
        UNBUILT,
        /** Nothing provides it. */
        UNRESOLVED
    }

    @Override
    public String toString() {
        return name + " (" + cause.name().toLowerCase(Locale.ROOT) + ")";
    }
}
