package org.rpm4j.installed.internal.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.input.RpmFormatException;

/** The pages of an SQLite database, with the committed transactions of its write-ahead log applied. */
final class SqlitePages {
    private static final int LOG_HEADER = 32;
    private static final int FRAME_HEADER = 24;
    private static final int LOG_MAGIC = 0x377f0682;
    private static final int LOG_VERSION = 3_007_000;
    private static final long JOURNAL_MAGIC = 0xd9d505f920a163d7L;

    final DatabaseFile file;
    final int pageSize;
    final int usable;
    private final Optional<DatabaseFile> log;

    /** Maps a page number to the offset of its newest committed copy in the write-ahead log. */
    private final Map<Long, Long> logged = new HashMap<>();

    private final int[] sum = new int[2];

    SqlitePages(DatabaseFile file, Optional<DatabaseFile> log) throws IOException {
        this.file = file;
        this.log = log;
        ByteBuffer header = file.read(0, 100);
        pageSize = header.getChar(16) == 1 ? 65_536 : header.getChar(16);
        usable = pageSize - (header.get(20) & 0xff);
        if (Integer.bitCount(pageSize) != 1 || usable < 480)
            throw file.damaged(16, "the database has the impossible page size " + pageSize);
        int version = header.get(19) & 0xff;
        if (version > 2) throw file.damaged(19, "the database has the unknown format version " + version);
        if (log.isPresent() && log.get().size() >= LOG_HEADER) replay(log.get());
    }

    /**
     * Throws if the rollback journal starts with its magic number, because the database may then hold a partial
     * transaction.
     */
    static void requireFinished(DatabaseFile journal) throws IOException {
        if (journal.size() >= Long.BYTES && journal.read(0, Long.BYTES).getLong(0) == JOURNAL_MAGIC)
            throw new RpmFormatException(
                    journal.name(),
                    "a change to the database is unfinished; wait for it, or let rpm or sqlite3 roll it back");
    }

    /**
     * Replays the write-ahead log up to the last commit whose salts and cumulative checksum are valid, as SQLite does.
     */
    private void replay(DatabaseFile wal) throws IOException {
        ByteBuffer header = wal.read(0, LOG_HEADER);
        ByteOrder order = (header.getInt(0) & 1) == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        add(header.slice(0, 24).order(order));
        if ((header.getInt(0) & ~1) != LOG_MAGIC || header.getInt(8) != pageSize || !sumIs(header, 24)) return;
        if (header.getInt(4) != LOG_VERSION)
            throw wal.damaged(4, "the log has the unknown format version " + header.getInt(4));
        Map<Long, Long> uncommitted = new HashMap<>();
        ByteBuffer frame = ByteBuffer.allocate(FRAME_HEADER + pageSize);
        for (long at = LOG_HEADER; at + frame.capacity() <= wal.size(); at += frame.capacity()) {
            wal.read(at, frame);
            add(frame.slice(0, 8).order(order));
            add(frame.slice(FRAME_HEADER, pageSize).order(order));
            if (frame.getLong(8) != header.getLong(16) || !sumIs(frame, 16)) return;
            uncommitted.put(Integer.toUnsignedLong(frame.getInt(0)), at + FRAME_HEADER);
            if (frame.getInt(4) == 0) continue;
            logged.putAll(uncommitted);
            uncommitted.clear();
        }
    }

    private void add(ByteBuffer words) {
        while (words.hasRemaining()) {
            sum[0] += words.getInt() + sum[1];
            sum[1] += words.getInt() + sum[0];
        }
    }

    private boolean sumIs(ByteBuffer bytes, int at) {
        return bytes.getInt(at) == sum[0] && bytes.getInt(at + 4) == sum[1];
    }

    /** Reads a page. Page numbers start at 1. */
    ByteBuffer page(long number) throws IOException {
        Long at = logged.get(number);
        return (at == null
                        ? file.read((number - 1) * pageSize, pageSize)
                        : log.orElseThrow().read(at, pageSize))
                .limit(usable);
    }

    long bytes() {
        return file.size() + log.map(DatabaseFile::size).orElse(0L);
    }

    RpmFormatException damaged(long page, String reason) {
        return file.damaged((page - 1) * pageSize, reason);
    }
}
