package org.rpm4j.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.rpm4j.header.EntryType;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.Headers;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.files.PackageFile;

/** A record of an rpm database: a package's header, followed by the tags of its installation. */
record InstalledRecord(long number, ByteBuffer blob, RpmMetadata rpm) {
    static final int NOT_INSTALLED = 2;
    static final int WRONG_COLOR = 4;
    private static final int ENTRY = 16;
    private static final int COUNTS = 8;
    private static final int CHAR = 1;
    private static final int INT32 = 4;

    /** The number of each signature tag that rpm copies, and its number in a record. */
    private static final Map<Integer, Integer> SIGNATURE_TAGS = new TreeMap<>(Map.ofEntries(
            Map.entry(1000, 257),
            Map.entry(1002, 259),
            Map.entry(1004, 261),
            Map.entry(1005, 262),
            Map.entry(1007, 1046),
            Map.entry(267, 267),
            Map.entry(268, 268),
            Map.entry(269, 269),
            Map.entry(270, 270),
            Map.entry(271, 271),
            Map.entry(273, 273),
            Map.entry(274, 5090),
            Map.entry(275, 5091),
            Map.entry(276, 276),
            Map.entry(277, 277),
            Map.entry(278, 278),
            Map.entry(279, 279)));

    private record Value(int type, int count, ByteBuffer data) {
        static Value of(long number) {
            return new Value(INT32, 1, ByteBuffer.allocate(4).putInt(0, (int) number));
        }

        static Value of(HeaderEntry entry) {
            return new Value(typeOf(entry.type()), entry.count(), entry.bytes());
        }
    }

    private static int typeOf(EntryType type) {
        return switch (type) {
            case CHAR -> CHAR;
            case INT8 -> 2;
            case INT16 -> 3;
            case INT32 -> INT32;
            case INT64 -> 5;
            case STRING -> 6;
            case BINARY -> 7;
            case STRING_ARRAY -> 8;
            case I18N_STRING -> 9;
        };
    }

    static InstalledRecord parse(long number, byte[] blob, String location, Limits limits) throws IOException {
        return new InstalledRecord(
                number,
                ByteBuffer.wrap(blob),
                new RpmMetadata(Headers.ofRecord(ByteBuffer.wrap(blob), location, TagSelector.ALL, limits)));
    }

    /** Makes the record of a package. The header's own entries stay as they are, so its signature still covers them. */
    static InstalledRecord of(long number, RpmMetadata rpm, byte[] states, long time, int color)
            throws RpmFormatException {
        Map<Integer, Value> added = new TreeMap<>();
        SIGNATURE_TAGS.forEach((from, to) -> rpm.signatureHeader()
                .entry(from)
                .filter(entry -> !rpm.header().contains(to))
                .ifPresent(entry -> added.put(to, Value.of(entry))));
        added.put(Tag.INSTALL_TIME.number(), Value.of(time));
        added.put(Tag.INSTALL_TID.number(), Value.of(time));
        added.put(Tag.INSTALL_COLOR.number(), Value.of(color));
        if (states.length > 0)
            added.put(Tag.FILE_STATES.number(), new Value(CHAR, states.length, ByteBuffer.wrap(states)));
        rpm.header()
                .entry(Tag.PREFIXES.number())
                .filter(entry -> !rpm.header().contains(Tag.INST_PREFIXES))
                .ifPresent(entry -> added.put(Tag.INST_PREFIXES.number(), Value.of(entry)));
        for (int tag : added.keySet()) {
            if (rpm.header().contains(tag))
                throw new RpmFormatException(
                        rpm.nevra().fileName(), "the header has tag " + tag + ", which only an installation may set");
        }
        ByteBuffer header = rpm.header().bytes().slice();
        return new InstalledRecord(number, append(header.slice(COUNTS, header.limit() - COUNTS), added), rpm);
    }

    private static ByteBuffer append(ByteBuffer header, Map<Integer, Value> added) {
        int entries = header.getInt(0);
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        data.writeBytes(PackageText.bytes(header.slice(COUNTS + entries * ENTRY, header.getInt(4))));
        ByteBuffer index =
                ByteBuffer.allocate((entries + added.size()) * ENTRY).put(header.slice(COUNTS, entries * ENTRY));
        added.forEach((tag, value) -> {
            int width = value.type() >= 3 && value.type() <= 5 ? 1 << (value.type() - 2) : 1;
            data.writeBytes(new byte[-data.size() & (width - 1)]);
            index.putInt(tag).putInt(value.type()).putInt(data.size()).putInt(value.count());
            data.writeBytes(PackageText.bytes(value.data()));
        });
        return ByteBuffer.allocate(COUNTS + index.capacity() + data.size())
                .putInt(entries + added.size())
                .putInt(data.size())
                .put(index.flip())
                .put(data.toByteArray())
                .flip();
    }

    /** Returns the files that are on disk as the record describes them. */
    List<PackageFile> presentFiles() {
        List<Long> states = rpm.header().get(Tag.FILE_STATES).orElse(List.of());
        return PackageFile.of(rpm).stream()
                .filter(each -> each.file().index() >= states.size()
                        || states.get(each.file().index()) == 0)
                .toList();
    }

    /** Changes the state of a file in the stored bytes. */
    void setState(FileInfo file, int state) {
        int data = COUNTS + blob.getInt(0) * ENTRY;
        for (int at = COUNTS; at < data; at += ENTRY) {
            if (blob.getInt(at) == Tag.FILE_STATES.number() && file.index() < blob.getInt(at + 12))
                blob.put(data + blob.getInt(at + 8) + file.index(), (byte) state);
        }
    }
}
