package org.rpm4j.header;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import org.rpm4j.input.RpmFormatException;

/** The index of one header, with every entry's bounds checked. Offsets are relative to the header's magic number. */
final class HeaderIndex {
    static final int INTRO = 16;
    static final int ENTRY = 16;
    private static final int OLD_REGION = 61;
    private static final int SIGNATURE_REGION = 62;
    private static final int MAIN_REGION = 63;
    private static final int FIRST_TAG = 100;
    private static final int MAX_COUNT = (1 << 20) - 1;

    final String source;
    final long position;
    /** The header from its magic on: all of it, or at least the index. */
    final ByteBuffer buffer;

    final int entries;
    final int length;
    /** The index of the first ordinary entry: 1 if the header starts with a region tag, and otherwise 0. */
    final int first;

    private final boolean signature;
    private final int data;

    HeaderIndex(String source, long position, ByteBuffer buffer, boolean signature) throws RpmFormatException {
        this.source = source;
        this.position = position;
        this.buffer = buffer;
        this.signature = signature;
        this.entries = buffer.getInt(8);
        this.data = INTRO + ENTRY * entries;
        this.length = data + buffer.getInt(12);
        this.first = tag(0) == (signature ? SIGNATURE_REGION : MAIN_REGION) || tag(0) == OLD_REGION ? 1 : 0;
        checkEntries(first == 1 ? checkRegion() : -1);
        checkEachTagOccursOnce();
    }

    /** Returns where the region's trailer starts in the data. */
    private int checkRegion() throws RpmFormatException {
        int offset = field(0, 8);
        if (field(0, 4) != EntryType.BINARY.number
                || count(0) != ENTRY
                || offset < 0
                || offset > length - data - ENTRY) {
            throw malformed(0, "is not a valid region");
        }
        if (regionMustSpanHeader() && data + offset + ENTRY != length)
            throw malformed(0, "is a region that does not span the whole header");
        return offset;
    }

    private boolean regionMustSpanHeader() {
        return !signature && tag(0) == MAIN_REGION;
    }

    /** Checks the region's trailer, given the bytes from {@code start(0)} on. */
    void checkTrailer(ByteBuffer trailer) throws RpmFormatException {
        long span = -(long) trailer.getInt(8);
        boolean sameTag = trailer.getInt(0) == tag(0) || (signature && trailer.getInt(0) == OLD_REGION);
        if (!sameTag
                || trailer.getInt(4) != EntryType.BINARY.number
                || trailer.getInt(12) != ENTRY
                || span < 0
                || span % ENTRY != 0
                || span / ENTRY > entries
                || (regionMustSpanHeader() && span / ENTRY != entries)) {
            throw new RpmFormatException(
                    source,
                    position + start(0),
                    "the region trailer of the " + kind(signature) + " does not match its index");
        }
    }

    /** Rejects duplicate tags as ambiguous: which copy rpm finds depends on the size of the index. */
    private void checkEachTagOccursOnce() throws RpmFormatException {
        int ascending = 1;
        while (ascending < entries && tag(ascending - 1) < tag(ascending)) ascending++;
        if (ascending == entries) return;
        Set<Integer> seen = new HashSet<>();
        for (int i = 0; i < entries; i++) {
            if (!seen.add(tag(i))) throw malformed(i, "occurs more than once");
        }
    }

    private void checkEntries(int trailer) throws RpmFormatException {
        long end = 0;
        for (int i = first; i < entries; i++) {
            int tag = tag(i);
            int number = field(i, 4);
            int offset = field(i, 8);
            int count = count(i);
            if (tag < FIRST_TAG) throw malformed(i, "has a reserved number");
            if (number < 1 || number > 9) throw malformed(i, "has the unknown type " + number);
            EntryType type = EntryType.of(number);
            // A count of 0 is malformed too, but Redline writes it; it reads as empty.
            if (count < 0
                    || (count > MAX_COUNT && type != EntryType.BINARY)
                    || (count > 1 && type == EntryType.STRING)) {
                throw malformed(i, "has the impossible count " + Integer.toUnsignedString(count));
            }
            if (offset < end) throw malformed(i, offset < 0 ? "has a negative offset" : "overlaps the entry before it");
            if ((offset & (type.width - 1)) != 0 && count > 0) throw malformed(i, "is not aligned");
            end = offset + (long) count * type.width;
            if (end > length - data) throw malformed(i, "runs past the end of the header");
            if (trailer >= 0 && end > trailer && offset < trailer + ENTRY)
                throw malformed(i, "overlaps the region trailer");
            if (!signature) checkMainHeaderTag(i, tag, type);
        }
    }

    private void checkMainHeaderTag(int entry, int tag, EntryType type) throws RpmFormatException {
        Tag<?> known = Tag.lookUp(tag);
        if (known != null && !known.shape.accepts(type))
            throw malformed(entry, "(" + known + ") is of type " + type + ", not " + known.type());
        if (tag < 280
                && (tag == 257
                        || tag == 259
                        || tag == 261
                        || tag == 262
                        || (tag >= 267 && tag <= 271)
                        || tag == 273
                        || tag >= 276)) {
            throw malformed(entry, "belongs in the signature header");
        }
    }

    static String kind(boolean signature) {
        return signature ? "signature header" : "main header";
    }

    private RpmFormatException malformed(int entry, String reason) {
        return new RpmFormatException(
                source,
                position + INTRO + (long) ENTRY * entry,
                "tag " + tag(entry) + " of the " + kind(signature) + " " + reason);
    }

    private int field(int entry, int at) {
        return buffer.getInt(INTRO + ENTRY * entry + at);
    }

    /** Returns the first entry with the tag, or -1. */
    int find(int tag) {
        for (int i = 0; i < entries; i++) {
            if (tag(i) == tag) return i;
        }
        return -1;
    }

    int tag(int entry) {
        return field(entry, 0);
    }

    EntryType type(int entry) {
        return EntryType.of(field(entry, 4));
    }

    int count(int entry) {
        return field(entry, 12);
    }

    int start(int entry) {
        return data + field(entry, 8);
    }

    /** Returns the end offset of the value; for strings, whose length is not stored, an upper bound. */
    int end(int entry) {
        EntryType type = type(entry);
        if (!type.isText()) return start(entry) + count(entry) * type.width;
        int next = entry + 1 < entries ? start(entry + 1) : length;
        return first == 1 && start(0) >= start(entry) ? Math.min(next, start(0)) : next;
    }
}
