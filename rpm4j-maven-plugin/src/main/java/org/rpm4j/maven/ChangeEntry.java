package org.rpm4j.maven;

import org.rpm4j.write.RpmBuilder;

/**
 * One {@code <change>} element in the {@code <changelog>} of the {@code package} goal, with a {@code <date>} such as
 * 2030-01-31, an {@code <author>} and a {@code <text>}.
 *
 * @since 1.2
 */
public final class ChangeEntry {
    String date = "";
    String author = "";
    String text = "";

    /** Creates an empty entry. Maven calls this constructor and then injects the fields. */
    public ChangeEntry() {}

    void addTo(RpmBuilder builder) {
        if (date.isEmpty() || author.isEmpty() || text.isEmpty())
            throw new IllegalArgumentException("a <change> needs a <date>, an <author> and a <text>");
        builder.changelog(Times.parse("the date of a <change>", date), author, Words.unindent(text));
    }
}
