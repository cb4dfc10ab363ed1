package org.rpm4j.write.internal.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.rpm4j.header.EntryType;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.HeaderTag;

/** Serialises a main header or a signature header as one immutable region, with its tags in ascending order. */
public final class HeaderWriter {
    public static final int SIGNATURE_REGION = 62;
    public static final int MAIN_REGION = 63;
    private static final long MAGIC = 0x8eade80100000000L;
    private static final int ENTRY = 16;
    private static final List<EntryType> BY_NUMBER = List.of(
            EntryType.CHAR,
            EntryType.INT8,
            EntryType.INT16,
            EntryType.INT32,
            EntryType.INT64,
            EntryType.STRING,
            EntryType.BINARY,
            EntryType.STRING_ARRAY,
            EntryType.I18N_STRING);

    private final int region;
    private final Map<Integer, Value> values = new TreeMap<>();

    private record Value(EntryType type, int count, ByteBuffer data) {}

    public HeaderWriter(int region) {
        this.region = region;
    }

    public void text(HeaderTag<?> tag, String text) {
        texts(tag, List.of(text));
    }

    public void texts(HeaderTag<?> tag, List<String> texts) {
        texts(tag.number(), tag.type(), texts);
    }

    public void texts(int tag, EntryType type, List<String> texts) {
        if (!texts.isEmpty())
            values.put(
                    tag,
                    new Value(type, texts.size(), ByteBuffer.wrap((String.join("\0", texts) + "\0").getBytes(UTF_8))));
    }

    public void number(HeaderTag<?> tag, long number) {
        numbers(tag.number(), tag.type(), List.of(number));
    }

    public <T> void numbers(HeaderTag<?> tag, List<T> items, ToLongFunction<T> value) {
        numbers(tag.number(), tag.type(), items.stream().map(value::applyAsLong).toList());
    }

    private void numbers(int tag, EntryType type, List<Long> numbers) {
        ByteBuffer data = ByteBuffer.allocate(numbers.size() * width(type));
        for (long number : numbers) {
            for (int shift = 8 * width(type) - 8; shift >= 0; shift -= 8) data.put((byte) (number >> shift));
        }
        if (!numbers.isEmpty()) values.put(tag, new Value(type, numbers.size(), data.flip()));
    }

    public void bytes(HeaderTag<?> tag, byte[] bytes) {
        values.put(tag.number(), new Value(EntryType.BINARY, bytes.length, ByteBuffer.wrap(bytes)));
    }

    public void copy(HeaderEntry entry) {
        if (entry.type().isText()) {
            texts(entry.tag(), entry.type(), entry.strings());
        } else if (entry.type().isNumber()) {
            numbers(entry.tag(), entry.type(), entry.numbers());
        } else {
            values.put(entry.tag(), new Value(entry.type(), entry.count(), entry.bytes()));
        }
    }

    private static int width(EntryType type) {
        return switch (type) {
            case INT16 -> 2;
            case INT32 -> 4;
            case INT64 -> 8;
            default -> 1;
        };
    }

    /** Returns the serialised header. A signature header includes its padding to a multiple of 8 bytes. */
    public byte[] toBytes() {
        int entries = values.size() + 1;
        ByteBuffer index = ByteBuffer.allocate(entries * ENTRY).position(ENTRY);
        ByteBuffer data = ByteBuffer.allocate(values.values().stream()
                        .mapToInt(value -> value.data().remaining() + 8)
                        .sum()
                + ENTRY);
        values.forEach((tag, value) -> {
            data.position(data.position() + (-data.position() & (width(value.type()) - 1)));
            put(index, tag, value.type(), data.position(), value.count());
            data.put(value.data().duplicate());
        });
        put(index.position(0), region, EntryType.BINARY, data.position(), ENTRY);
        put(data, region, EntryType.BINARY, -entries * ENTRY, ENTRY);
        int padding = region == SIGNATURE_REGION ? -data.position() & 7 : 0;
        return ByteBuffer.allocate(ENTRY + index.capacity() + data.position() + padding)
                .putLong(MAGIC)
                .putInt(entries)
                .putInt(data.position())
                .put(index.clear())
                .put(data.flip())
                .array();
    }

    private static void put(ByteBuffer to, int tag, EntryType type, int offset, int count) {
        to.putInt(tag).putInt(BY_NUMBER.indexOf(type) + 1).putInt(offset).putInt(count);
    }

    public boolean has(HeaderTag<?> tag) {
        return values.containsKey(tag.number());
    }
}
