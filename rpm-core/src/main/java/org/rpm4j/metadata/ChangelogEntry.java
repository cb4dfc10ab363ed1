package org.rpm4j.metadata;

import java.time.Instant;

/**
 * One entry of a changelog.
 *
 * @param time the date; rpm stores noon UTC when no time was given
 * @param author the rest of the heading: by convention a name, an email address and a version
 * @param text the lines below the heading
 */
public record ChangelogEntry(Instant time, String author, String text) {}
