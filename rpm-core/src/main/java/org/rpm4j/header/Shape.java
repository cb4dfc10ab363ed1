package org.rpm4j.header;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.rpm4j.internal.collect.ComputedList;

/** The stored type of a tag, and the function that decodes its entry into a Java value. */
record Shape<T>(EntryType type, Function<HeaderEntry, T> decoder) {
    static final Shape<String> TEXT = new Shape<>(EntryType.STRING, HeaderEntry::firstString);
    static final Shape<List<String>> TEXTS = new Shape<>(EntryType.STRING_ARRAY, HeaderEntry::strings);
    static final Shape<String> TRANSLATED = new Shape<>(EntryType.I18N_STRING, TEXT.decoder);
    static final Shape<Long> INT = new Shape<>(EntryType.INT32, entry -> entry.number(0));
    static final Shape<Long> LONG = new Shape<>(EntryType.INT64, INT.decoder);
    static final Shape<List<Long>> INTS = new Shape<>(EntryType.INT32, HeaderEntry::numbers);
    static final Shape<List<Long>> CHARS = new Shape<>(EntryType.CHAR, INTS.decoder);
    static final Shape<List<Long>> SHORTS = new Shape<>(EntryType.INT16, INTS.decoder);
    static final Shape<List<Long>> LONGS = new Shape<>(EntryType.INT64, INTS.decoder);
    static final Shape<Instant> TIME = new Shape<>(EntryType.INT32, entry -> Instant.ofEpochSecond(entry.number(0)));
    static final Shape<List<Instant>> TIMES = new Shape<>(
            EntryType.INT32, entry -> new ComputedList<>(entry.count(), i -> Instant.ofEpochSecond(entry.number(i))));
    static final Shape<ByteBuffer> BYTES = new Shape<>(EntryType.BINARY, HeaderEntry::bytes);

    boolean accepts(EntryType stored) {
        return stored == type || (stored.isText() && type.isText());
    }
}
