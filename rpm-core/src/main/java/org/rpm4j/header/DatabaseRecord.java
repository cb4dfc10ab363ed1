package org.rpm4j.header;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Hashes;

/**
 * Converts a header blob from the rpm database (rpmdb) into the layout of a package file: lead, signature header and
 * main header. In the blob, the signature tags and the tags added at installation follow the immutable region, and a
 * tag there overrides an earlier one with the same number.
 */
final class DatabaseRecord {
    private static final long HEADER_MAGIC = 0x8eade80100000000L;
    private static final int ENTRY = HeaderIndex.ENTRY;
    private static final int INDEX_OFFSET = 8;
    private static final int IMMUTABLE_REGION_TAG = 63;
    private static final int FIRST_TAG = 100;
    private static final Map<Integer, Integer> RENUMBERED = Map.of(257, 1000, 259, 1002, 261, 1004, 262, 1005);

    /**
     * The tags that rpm adds on installation: sizes, times, file states, prefixes, file signatures and package digests.
     */
    private static final Set<Integer> INSTALL_TAGS =
            Set.of(1008, 1029, 1046, 1099, 1119, 1120, 1121, 1127, 1128, 5090, 5091, 5118, 5119);

    /** The file name tags, which rpm rewrites for a relocated package. */
    private static final Set<Integer> RELOCATED_TAGS = Set.of(1116, 1117, 1118);

    private final ByteBuffer blob;
    private final String location;
    private final int entries;
    private final int data;

    /**
     * The total size of the values read so far. Entries do not overlap, so a total above the record's size means
     * damage.
     */
    private long valueBytes;

    private record Value(int type, int count, ByteBuffer bytes) {}

    DatabaseRecord(ByteBuffer blob, String location) throws RpmFormatException {
        this.blob = blob.slice();
        this.location = location;
        entries = this.blob.limit() < INDEX_OFFSET ? 0 : this.blob.getInt(0);
        if (entries < 1
                || entries > 0xffff
                || INDEX_OFFSET + (long) ENTRY * entries + Integer.toUnsignedLong(this.blob.getInt(4))
                        > this.blob.limit())
            throw new RpmFormatException(location, 0, "the record is not a header, or is truncated");
        data = INDEX_OFFSET + ENTRY * entries;
    }

    private int field(int entry, int at) {
        return blob.getInt(INDEX_OFFSET + ENTRY * entry + at);
    }

    ByteBuffer toPackageLayout(TagSelector selector) throws RpmFormatException {
        SortedMap<Integer, Value> main = new TreeMap<>();
        SortedMap<Integer, Value> signature = new TreeMap<>();
        for (int i = 0; i < entries; i++) {
            int tag = field(i, 0);
            if (tag < FIRST_TAG) continue;
            if (tag > 256 && tag < 280 && tag != Tag.PUBKEYS.number()) {
                int number = RENUMBERED.getOrDefault(tag, tag);
                if (selector.selectsSignature(number)) signature.put(number, value(i));
            } else if (selector.selectsRecord(tag)) {
                main.put(tag, value(i));
            }
        }
        boolean region = field(0, 0) == IMMUTABLE_REGION_TAG;
        if (region && selector.isAll()) checkDigest(signature);
        ByteBuffer out = ByteBuffer.allocate(Lead.SIZE + maxEncodedSize(signature) + maxEncodedSize(main));
        out.putInt(0xedabeedb).put((byte) 3).putShort(78, (short) 5).position(Lead.SIZE);
        write(out, signature, IMMUTABLE_REGION_TAG - 1);
        write(out.position((out.position() + 7) & ~7), main, region ? IMMUTABLE_REGION_TAG : 0);
        return out.flip();
    }

    /** Returns a package layout with the header signatures, and the immutable region as its main header. */
    ByteBuffer toOriginalLayout() throws RpmFormatException {
        if (field(0, 0) != IMMUTABLE_REGION_TAG)
            throw new RpmFormatException(location, "the record has no immutable region, so no signature covers it");
        ByteBuffer region = region();
        int signed = region.getInt(Long.BYTES);
        boolean relocatable = IntStream.range(0, signed).anyMatch(entry -> field(entry, 0) == Tag.PREFIXES.number());
        SortedMap<Integer, Value> signature = new TreeMap<>();
        for (int i = signed; i < entries; i++) {
            int tag = field(i, 0);
            if (tag > 256 && tag < 280) {
                if (!RENUMBERED.containsKey(tag)) signature.put(tag, value(i));
            } else if (!INSTALL_TAGS.contains(tag) && !(relocatable && RELOCATED_TAGS.contains(tag))) {
                throw new RpmFormatException(
                        location, "tag " + tag + " was added to the record, and no signature covers it");
            }
        }
        checkDigest(signature);
        ByteBuffer out = ByteBuffer.allocate(Lead.SIZE + maxEncodedSize(signature) + region.limit());
        out.putInt(0xedabeedb).put((byte) 3).putShort(78, (short) 5).position(Lead.SIZE);
        write(out, signature, IMMUTABLE_REGION_TAG - 1);
        return out.position((out.position() + 7) & ~7).put(region).flip();
    }

    private ByteBuffer region() throws RpmFormatException {
        ByteBuffer[] parts = regionParts();
        ByteBuffer whole = ByteBuffer.allocate(
                Stream.of(parts).mapToInt(ByteBuffer::remaining).sum());
        Stream.of(parts).forEach(whole::put);
        return whole.flip();
    }

    /** Returns the header as it was in the package file: its preamble, index and data. */
    private ByteBuffer[] regionParts() throws RpmFormatException {
        long length = Integer.toUnsignedLong(field(0, 8)) + ENTRY;
        long index = data + length > blob.limit() ? -1 : -(long) blob.getInt((int) (data + length) - 8);
        if (index < 0 || index > data - INDEX_OFFSET) throw damaged(0);
        return new ByteBuffer[] {
            ByteBuffer.allocate(16)
                    .putLong(HEADER_MAGIC)
                    .putInt((int) index / ENTRY)
                    .putInt((int) length)
                    .flip(),
            blob.slice(INDEX_OFFSET, (int) index),
            blob.slice(data, (int) length)
        };
    }

    private Value value(int entry) throws RpmFormatException {
        int type = field(entry, 4);
        long start = data + Integer.toUnsignedLong(field(entry, 8));
        int count = field(entry, 12);
        if (type < 1 || type > 9 || count < 0 || start > blob.limit()) throw damaged(entry);
        long end = start + (EntryType.of(type).isText() ? 0 : (long) count * EntryType.of(type).width);
        for (int left = EntryType.of(type).isText() ? count : 0; left > 0; end++) {
            if (end >= blob.limit()) throw damaged(entry);
            if (blob.get((int) end) == 0) left--;
        }
        valueBytes += end - start;
        if (end > blob.limit() || valueBytes > blob.limit()) throw damaged(entry);
        // RPM 5 stores FILESTATES as INT8 instead of CHAR. Both are one byte wide.
        return new Value(
                field(entry, 0) == Tag.FILE_STATES.number() && type == EntryType.INT8.number
                        ? EntryType.CHAR.number
                        : type,
                count,
                blob.slice((int) start, (int) (end - start)));
    }

    private RpmFormatException damaged(int entry) {
        return new RpmFormatException(
                location, INDEX_OFFSET + (long) ENTRY * entry, "tag " + field(entry, 0) + " of the record is damaged");
    }

    /** The stored digest covers the header as it was in the package file, which is the blob's immutable region. */
    private void checkDigest(Map<Integer, Value> signature) throws RpmFormatException {
        boolean hasSha256 = signature.containsKey(SignatureTag.SHA256.number());
        Value stored = signature.get(hasSha256 ? SignatureTag.SHA256.number() : SignatureTag.SHA1.number());
        Optional<MessageDigest> found = Hashes.find(hasSha256 ? "SHA-256" : "SHA-1");
        if (stored == null || found.isEmpty()) return;
        MessageDigest digest = found.get();
        for (ByteBuffer part : regionParts()) digest.update(part);
        if (!stored.bytes().equals(ByteBuffer.wrap((Hashes.hex(digest) + "\0").getBytes(US_ASCII))))
            throw new RpmFormatException(location, "the record is damaged: its digest differs");
    }

    private static int maxEncodedSize(Map<Integer, Value> values) {
        return 4 * ENTRY
                + values.values().stream()
                        .mapToInt(value -> ENTRY + 8 + value.bytes().limit())
                        .sum();
    }

    private static void write(ByteBuffer out, Map<Integer, Value> values, int region) {
        int count = values.size() + (region == 0 ? 0 : 1);
        int start = out.position();
        ByteBuffer store = out.slice(start + ENTRY * (count + 1), out.remaining() - ENTRY * (count + 1));
        out.position(start + ENTRY * (count + 1 - values.size()));
        values.forEach((tag, value) -> {
            store.position(store.position() + (-store.position() & (EntryType.of(value.type()).width - 1)));
            out.putInt(tag).putInt(value.type()).putInt(store.position()).putInt(value.count());
            store.put(value.bytes().duplicate());
        });
        if (region != 0) {
            out.position(start + ENTRY)
                    .putInt(region)
                    .putInt(EntryType.BINARY.number)
                    .putInt(store.position())
                    .putInt(ENTRY);
            store.putInt(region)
                    .putInt(EntryType.BINARY.number)
                    .putInt(-ENTRY * count)
                    .putInt(ENTRY);
        }
        out.position(start)
                .putLong(HEADER_MAGIC)
                .putInt(count)
                .putInt(store.position())
                .position(start + ENTRY * (count + 1) + store.position());
    }
}
