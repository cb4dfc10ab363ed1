package org.rpm4j.maven;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.rpm4j.internal.text.Syntax;

/** Reads the times in a POM. */
final class Times {
    private Times() {}

    /** Parses seconds since the Unix epoch, an ISO 8601 time, or a date. As in rpm's changelog, a date means noon. */
    static Instant parse(String what, String text) {
        try {
            return text.matches("[0-9]{1,12}")
                    ? Instant.ofEpochSecond(Long.parseLong(text))
                    : OffsetDateTime.parse(text.contains("T") ? text : text + "T12:00:00Z")
                            .toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    what + " must be like 2030-01-31 or 2030-01-31T12:00:00Z, not " + Syntax.quote(text), e);
        }
    }
}
