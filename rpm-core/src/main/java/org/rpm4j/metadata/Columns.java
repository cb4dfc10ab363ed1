package org.rpm4j.metadata;

import java.io.UncheckedIOException;
import java.util.List;
import org.rpm4j.header.Header;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.Headers;
import org.rpm4j.header.Tag;
import org.rpm4j.input.RpmFormatException;

/** Reads the parallel arrays of a header, and throws if their lengths do not match. */
final class Columns {
    private Columns() {}

    static <T> List<T> list(Header header, Tag<List<T>> tag) {
        return header.get(tag).orElse(List.of());
    }

    /** Returns a list that has one value for each row, or is empty because the tag is absent. */
    static <T> List<T> optional(Headers headers, Tag<List<T>> tag, int rows) {
        List<T> values = list(headers.header(), tag);
        if (!values.isEmpty() && values.size() != rows)
            throw malformed(headers, tag, "has " + values.size() + " values where " + rows + " are needed");
        return values;
    }

    static <T> List<T> required(Headers headers, Tag<List<T>> tag, int rows) {
        List<T> values = optional(headers, tag, rows);
        if (values.size() != rows) throw malformed(headers, tag, "is missing");
        return values;
    }

    static UncheckedIOException malformed(Headers headers, Tag<?> tag, String reason) {
        long offset = headers.header()
                .entry(tag.number())
                .map(HeaderEntry::offset)
                .orElse(headers.header().offset());
        return new UncheckedIOException(
                new RpmFormatException(headers.location(), offset, "tag " + tag + " " + reason));
    }
}
