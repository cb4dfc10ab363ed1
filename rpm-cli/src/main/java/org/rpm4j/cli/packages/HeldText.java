package org.rpm4j.cli.packages;

import java.io.IOException;
import java.io.Writer;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.query.QueryFormat;

/** Holds the text for one package until all of it is formatted, so that a package that fails leaves no partial line. */
final class HeldText implements Appendable {
    private static final int MAX_CHARACTERS = 1 << 20;

    private final StringBuilder text = new StringBuilder();
    private boolean overflowed;

    void print(QueryFormat format, RpmMetadata rpm, Writer out) throws IOException {
        text.setLength(0);
        overflowed = false;
        format.formatTo(rpm, this);
        // Text that is too long to hold is formatted again, now that this is known to work.
        if (overflowed) format.formatTo(rpm, out);
        else out.append(text);
    }

    @Override
    public HeldText append(CharSequence more) {
        overflowed |= more.length() > MAX_CHARACTERS - text.length();
        if (!overflowed) text.append(more);
        return this;
    }

    @Override
    public HeldText append(CharSequence more, int start, int end) {
        return append(more.subSequence(start, end));
    }

    @Override
    public HeldText append(char more) {
        overflowed |= text.length() == MAX_CHARACTERS;
        if (!overflowed) text.append(more);
        return this;
    }
}
