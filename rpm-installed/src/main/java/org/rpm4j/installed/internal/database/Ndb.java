package org.rpm4j.installed.internal.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.Adler32;
import org.rpm4j.input.RpmFormatException;

/** Reads rpm's NDB format (Packages.db): a table of slots, each pointing to a checksummed blob. */
final class Ndb {
    private static final int SLOT_PAGE = 4096;
    private static final int BLOCK = 16;
    private static final int TAIL = 12;
    private static final int SLOT = 0x746f6c53;
    private static final int BLOB_START = 0x53626c42;

    private Ndb() {}

    static void scan(DatabaseFile file, RecordHandler records) throws IOException {
        ByteBuffer start = file.read(0, 2 * BLOCK).order(ByteOrder.LITTLE_ENDIAN);
        if (start.getInt(4) != 0) throw file.damaged(4, "the database has the unknown version " + start.getInt(4));
        if (start.getInt(12) == 0) throw file.damaged(12, "the database has no slots");
        ByteBuffer slots = file.read(0, Integer.toUnsignedLong(start.getInt(12)) * SLOT_PAGE)
                .order(ByteOrder.LITTLE_ENDIAN);
        long left = file.size();
        for (int at = 2 * BLOCK; at < slots.limit(); at += BLOCK) {
            long position = Integer.toUnsignedLong(slots.getInt(at + 8)) * BLOCK;
            long length = Integer.toUnsignedLong(slots.getInt(at + 12)) * BLOCK;
            ByteBuffer header;
            try {
                if (slots.getInt(at) != SLOT) throw file.damaged(at, "a slot is damaged");
                if (position == 0) continue;
                if (length > left) throw file.damaged(at, "the records are larger than the database");
                left -= length;
                header = header(file, position, length, slots.getInt(at + 4));
            } catch (RpmFormatException e) {
                records.damaged(e);
                continue;
            }
            records.accept(Integer.toUnsignedLong(slots.getInt(at + 4)), header);
        }
    }

    private static ByteBuffer header(DatabaseFile file, long position, long length, int number) throws IOException {
        ByteBuffer blob = file.read(position, length).order(ByteOrder.LITTLE_ENDIAN);
        int end = blob.limit() - TAIL;
        Adler32 sum = new Adler32();
        sum.update(blob.slice(0, Math.max(0, end)));
        if (end < BLOCK
                || blob.getInt(0) != BLOB_START
                || blob.getInt(4) != number
                || blob.getInt(end) != (int) sum.getValue()
                || Integer.toUnsignedLong(blob.getInt(12)) > end - BLOCK)
            throw file.damaged(position, "record " + number + " is damaged");
        return blob.slice(BLOCK, blob.getInt(12));
    }
}
