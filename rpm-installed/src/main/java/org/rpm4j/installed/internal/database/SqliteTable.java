package org.rpm4j.installed.internal.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.PackageText;

/** Reads the tables of an SQLite file, by walking their b-trees. */
final class SqliteTable {
    private static final int FILE_HEADER = 100;
    private static final int INTERIOR = 5;
    private static final int LEAF = 13;
    private static final int MAX_COLUMNS = 10;
    private static final int CONSTANT_ONE = 9;

    private final SqlitePages pages;
    private final Set<Long> seen = new HashSet<>();

    @FunctionalInterface
    interface Row {
        void accept(long id, List<ByteBuffer> columns) throws IOException;
    }

    SqliteTable(SqlitePages pages) {
        this.pages = pages;
    }

    /** Reads rpm's table {@code Packages(hnum, blob)}. */
    void scan(RecordHandler records) throws IOException {
        scan("Packages", records::damaged, (id, columns) -> records.accept(id, columns.get(1)));
    }

    void scan(String table, Consumer<RpmFormatException> damaged, Row row) throws IOException {
        seen.clear();
        List<Long> roots = new ArrayList<>();
        List<RpmFormatException> errors = new ArrayList<>();
        // The columns of the schema are the type, two names and the root page.
        walk(1, errors::add, (id, columns) -> {
            if (text(columns.get(0)).equals("table") && text(columns.get(1)).equalsIgnoreCase(table))
                roots.add(number(columns.get(3)));
        });
        if (roots.isEmpty())
            throw errors.isEmpty()
                    ? new RpmFormatException(
                            pages.file.name(), "the SQLite database has no table of " + table.toLowerCase(Locale.ROOT))
                    : errors.get(0);
        walk(roots.get(0), damaged, row);
    }

    static long number(ByteBuffer column) {
        return new BigInteger(1, PackageText.bytes(column)).longValue();
    }

    static String text(ByteBuffer column) {
        return UTF_8.decode(column.duplicate()).toString();
    }

    private void walk(long root, Consumer<RpmFormatException> damaged, Row row) throws IOException {
        for (Deque<Long> stack = new ArrayDeque<>(List.of(root)); !stack.isEmpty(); ) {
            long number = stack.pop();
            try {
                ByteBuffer page = visit(number);
                int header = number == 1 ? FILE_HEADER : 0;
                int cells = page.getChar(header + 3);
                if (cells == 0 && number != root) throw pages.damaged(number, "page " + number + " has lost its rows");
                if (page.get(header) == INTERIOR) {
                    stack.push(Integer.toUnsignedLong(page.getInt(header + 8)));
                    for (int i = cells - 1; i >= 0; i--)
                        stack.push(Integer.toUnsignedLong(page.getInt(page.getChar(header + 12 + 2 * i))));
                } else if (page.get(header) == LEAF) {
                    for (int i = 0; i < cells; i++)
                        readCell(page, page.getChar(header + 8 + 2 * i), number, damaged, row);
                } else {
                    throw pages.damaged(number, "page " + number + " is of the wrong type");
                }
            } catch (IndexOutOfBoundsException e) {
                damaged.accept(pages.damaged(number, "page " + number + " is damaged"));
            } catch (RpmFormatException e) {
                damaged.accept(e);
            }
        }
    }

    private ByteBuffer visit(long number) throws IOException {
        ByteBuffer page = pages.page(number);
        if (!seen.add(number)) throw pages.damaged(number, "page " + number + " is reached twice");
        return page;
    }

    /** Reads one row. Damage is reported rather than thrown, so that the other rows of the page are still read. */
    private void readCell(ByteBuffer page, int at, long number, Consumer<RpmFormatException> damaged, Row row)
            throws IOException {
        try {
            readRow(page.position(at), number, row);
        } catch (IndexOutOfBoundsException | BufferUnderflowException | IllegalArgumentException e) {
            damaged.accept(pages.damaged(number, "a row of page " + number + " is damaged"));
        } catch (RpmFormatException e) {
            damaged.accept(e);
        }
    }

    private void readRow(ByteBuffer cell, long number, Row row) throws IOException {
        long size = varint(cell);
        long id = varint(cell);
        if (size < 0 || size > pages.bytes())
            throw pages.damaged(number, "record " + id + " declares more bytes than the database has");
        ByteBuffer payload = payload(cell, size, number);
        List<ByteBuffer> columns = new ArrayList<>();
        long end = varint(payload);
        for (long at = end; payload.position() < end && columns.size() < MAX_COLUMNS; ) {
            long type = varint(payload);
            long length = type >= 12 ? (type - 12) / 2 : type <= 4 ? type : type == 5 ? 6 : type <= 7 ? 8 : 0;
            if (at + length > size) throw pages.damaged(number, "record " + id + " is damaged");
            columns.add(type == CONSTANT_ONE ? ByteBuffer.wrap(new byte[] {1}) : payload.slice((int) at, (int) length));
            at += length;
        }
        row.accept(id, columns);
    }

    /**
     * Reads a cell's payload. A large payload is split between the cell and a chain of overflow pages, at a point that
     * the SQLite file format defines.
     */
    private ByteBuffer payload(ByteBuffer cell, long size, long number) throws IOException {
        int most = pages.usable - 35;
        if (size <= most) return cell.slice(cell.position(), (int) size);
        int least = (pages.usable - 12) * 32 / 255 - 23;
        int fitting = (int) (least + (size - least) % (pages.usable - 4));
        int local = fitting <= most ? fitting : least;
        ByteBuffer payload =
                pages.file.allocate((number - 1) * pages.pageSize, size).put(cell.slice(cell.position(), local));
        for (int next = cell.getInt(cell.position() + local); payload.hasRemaining(); ) {
            ByteBuffer page = visit(Integer.toUnsignedLong(next));
            next = page.getInt(0);
            payload.put(page.slice(4, Math.min(payload.remaining(), pages.usable - 4)));
        }
        return payload.flip();
    }

    private static long varint(ByteBuffer bytes) {
        long value = 0;
        for (int i = 0; i < 8; i++) {
            byte next = bytes.get();
            value = (value << 7) | (next & 0x7f);
            if (next >= 0) return value;
        }
        return (value << 8) | (bytes.get() & 0xff);
    }
}
