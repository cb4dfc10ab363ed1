package org.rpm4j.internal.text;

import java.time.Instant;
import java.util.Optional;

/** Reads the time that a reproducible build asks for. */
public final class SourceDateEpoch {
    private SourceDateEpoch() {}

    /**
     * Returns the time in the environment variable SOURCE_DATE_EPOCH, or empty if that is not set.
     *
     * @throws IllegalArgumentException if it is malformed
     */
    public static Optional<Instant> fromEnvironment() {
        String seconds = System.getenv().getOrDefault("SOURCE_DATE_EPOCH", "");
        if (seconds.isEmpty()) return Optional.empty();
        if (!seconds.matches("[0-9]{1,10}"))
            throw new IllegalArgumentException(
                    "SOURCE_DATE_EPOCH " + Syntax.quote(seconds) + " is not valid: it must be a number of seconds");
        return Optional.of(Instant.ofEpochSecond(Long.parseLong(seconds)));
    }
}
