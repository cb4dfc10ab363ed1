package org.rpm4j.installed.internal.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;

/** Reads a Berkeley DB hash or B-tree database, in either byte order. */
final class BerkeleyDb {
    private static final int HASH_MAGIC = 0x061561;
    private static final int BTREE_MAGIC = 0x053162;
    private static final int PAGE_HEADER = 26;
    private static final int OWN_NUMBER = 8;
    private static final int NEXT_PAGE = 16;
    private static final int ENTRIES = 20;
    private static final int USED = 22;
    private static final int TYPE = 25;
    private static final int INTERNAL_PAGE = 3;
    private static final int LEAF_PAGE = 5;
    private static final int OVERFLOW_PAGE = 7;
    private static final int INLINE = 1;
    private static final int OFF_PAGE = 3;
    private static final int DELETED = 0x80;
    private static final int READ_AHEAD = 128 << 10;

    private final DatabaseFile file;
    private final ByteOrder order;
    private final ByteBuffer meta;
    private final int pageSize;
    private final BitSet seen = new BitSet();
    private ByteBuffer record = ByteBuffer.allocate(0);
    private boolean anyDamage;

    /**
     * A read-ahead buffer with the pages from {@code aheadStart} to {@code aheadEnd}, exclusive. The pages of one
     * record are usually consecutive.
     */
    private final ByteBuffer ahead = ByteBuffer.allocateDirect(READ_AHEAD);

    private long aheadStart;
    private long aheadEnd;

    BerkeleyDb(DatabaseFile file) throws IOException {
        this.file = file;
        ByteBuffer start = file.read(0, 512);
        order = orderOf(start).orElseThrow(() -> file.damaged(12, "this is not a Berkeley DB"));
        meta = start.order(order);
        pageSize = meta.getInt(20);
        if (pageSize < 512 || pageSize > 65_536 || Integer.bitCount(pageSize) != 1)
            throw file.damaged(20, "the database has the impossible page size " + pageSize);
        if (meta.get(24) != 0 || (meta.get(26) & 1) != 0)
            throw file.damaged(24, "the database is encrypted or has page checksums, which rpm never writes");
    }

    static Optional<ByteOrder> orderOf(ByteBuffer start) {
        return Stream.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)
                .filter(order -> start.limit() >= 16
                        && List.of(HASH_MAGIC, BTREE_MAGIC)
                                .contains(start.duplicate().order(order).getInt(12)))
                .findFirst();
    }

    void scan(RecordHandler records) throws IOException {
        Deque<Long> pages = new ArrayDeque<>();
        boolean hash = meta.getInt(12) == HASH_MAGIC;
        long lastBucket = hash ? unsigned(meta, 72) : -1;
        if (lastBucket >= file.size() / pageSize)
            throw file.damaged(72, "the database declares more buckets than it has pages");
        for (long bucket = 0; bucket <= lastBucket; bucket++)
            pages.add(bucket + unsigned(meta, 96 + 4 * (64 - Long.numberOfLeadingZeros(bucket))));
        if (!hash) pages.add(unsigned(meta, 88));
        while (!pages.isEmpty()) {
            long number = pages.pop();
            try {
                readPage(number, hash, pages, records);
            } catch (IndexOutOfBoundsException e) {
                report(file.damaged(number * pageSize, "page " + number + " is damaged"), records);
            } catch (RpmFormatException e) {
                report(e, records);
            }
        }
        if (!anyDamage) findOrphanedPage(records);
    }

    private void report(RpmFormatException error, RecordHandler records) {
        anyDamage = true;
        records.damaged(error);
    }

    private void readPage(long number, boolean hash, Deque<Long> pages, RecordHandler records) throws IOException {
        ByteBuffer page = file.read(number * pageSize, pageSize).order(order);
        // A bucket is all zeros until something is put in it.
        if (hash && page.equals(ByteBuffer.allocate(pageSize))) return;
        visit(number, page);
        int type = page.get(TYPE);
        if (hash ? type == 2 || type == 13 : type == LEAF_PAGE) {
            if (hash && unsigned(page, NEXT_PAGE) != 0) pages.push(unsigned(page, NEXT_PAGE));
            for (int i = 0; i + 1 < page.getChar(ENTRIES); i += 2) readPair(page, i, hash, records);
        } else if (!hash && type == INTERNAL_PAGE) {
            for (int i = page.getChar(ENTRIES) - 1; i >= 0; i--) pages.push(unsigned(page, offset(page, i) + 4));
        } else {
            throw file.damaged(number * pageSize, "page " + number + " is of the wrong type");
        }
    }

    /**
     * Reports an orphaned overflow page, which is the only evidence of records lost to a zeroed page or a corrupted
     * entry count.
     */
    private void findOrphanedPage(RecordHandler records) throws IOException {
        long last = Math.min(unsigned(meta, 32), Math.min(file.size() / pageSize, Integer.MAX_VALUE) - 1);
        ByteBuffer header = ByteBuffer.allocate(PAGE_HEADER);
        for (int number = seen.nextClearBit(1); number <= last; number = seen.nextClearBit(number + 1)) {
            long position = (long) number * pageSize;
            if (file.read(position, header).get(TYPE) != OVERFLOW_PAGE) continue;
            records.damaged(file.damaged(position, "nothing references page " + number + ", so a package may be lost"));
            return;
        }
    }

    private void readPair(ByteBuffer page, int index, boolean hash, RecordHandler records) throws IOException {
        long number;
        ByteBuffer value;
        try {
            ByteBuffer key = item(page, index, hash);
            // RPM 5 writes big-endian keys on every machine. Of the two byte orders, the one that gives the smaller
            // number is correct.
            number = Math.min(unsigned(key, 0), unsigned(key.order(ByteOrder.LITTLE_ENDIAN), 0));
            value = item(page, index + 1, hash);
        } catch (RpmFormatException e) {
            report(e, records);
            return;
        }
        // The record with key 0 is a counter, not a package.
        if (number != 0 && (hash || (page.get(offset(page, index + 1) + 2) & DELETED) == 0))
            records.accept(number, value);
    }

    private ByteBuffer item(ByteBuffer page, int index, boolean hash) throws IOException {
        int at = offset(page, index);
        int type = hash ? page.get(at) : page.get(at + 2) & (DELETED - 1);
        if (type == OFF_PAGE) return overflow(unsigned(page, at + 4), unsigned(page, at + 8));
        if (type != INLINE)
            throw file.damaged(unsigned(page, OWN_NUMBER) * pageSize + at, "an item is of the unknown type " + type);
        return hash
                ? page.slice(at + 1, (index == 0 ? pageSize : offset(page, index - 1)) - at - 1)
                : page.slice(at + 3, page.getChar(at));
    }

    private ByteBuffer overflow(long first, long length) throws IOException {
        if (length > file.size())
            throw file.damaged(first * pageSize, "a record declares more bytes than the database has");
        if (length > record.capacity()) record = file.allocate(first * pageSize, length);
        ByteBuffer value = record.slice(0, (int) length);
        for (long number = first; value.hasRemaining(); ) {
            // After a jump, the pages may be scattered, and reading ahead would be wasted.
            if (number < aheadStart || number >= aheadEnd)
                readAhead(number, number == first || number == aheadEnd ? value.remaining() : 0);
            ByteBuffer page = ahead.slice((int) (number - aheadStart) * pageSize, pageSize)
                    .order(order);
            int used = page.getChar(USED);
            if (page.get(TYPE) != OVERFLOW_PAGE || used > value.remaining() || used > pageSize - PAGE_HEADER)
                throw file.damaged(number * pageSize, "the pages of a record end too early or are damaged");
            visit(number, page);
            value.put(page.slice(PAGE_HEADER, used));
            number = unsigned(page, NEXT_PAGE);
        }
        return value.flip();
    }

    private void readAhead(long number, int bytes) throws IOException {
        int wanted = Math.min(bytes / (pageSize - PAGE_HEADER) + 1, READ_AHEAD / pageSize);
        int count = (int) Math.max(1, Math.min(wanted, file.size() / pageSize - number));
        aheadStart = number;
        aheadEnd = number;
        file.read(number * pageSize, ahead.slice(0, count * pageSize));
        aheadEnd += count;
    }

    private void visit(long number, ByteBuffer page) throws RpmFormatException {
        if (number > Integer.MAX_VALUE || unsigned(page, OWN_NUMBER) != number)
            throw file.damaged(number * pageSize, "page " + number + " has the wrong page number");
        if (seen.get((int) number)) throw file.damaged(number * pageSize, "page " + number + " is reached twice");
        seen.set((int) number);
    }

    private static int offset(ByteBuffer page, int index) {
        return page.getChar(PAGE_HEADER + 2 * index);
    }

    private static long unsigned(ByteBuffer bytes, int at) {
        return Integer.toUnsignedLong(bytes.getInt(at));
    }
}
