package org.rpm4j.metadata;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.Header;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.Headers;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.collect.ComputedList;

/** The file list of a header: one column for each attribute, each located on first use. */
final class FileTable {
    /**
     * Sixteen times Linux's PATH_MAX. Without a limit, one long directory name shared by many files could exhaust
     * memory.
     */
    private static final int MAX_PATH = 65_536;

    private final Headers headers;
    private final Tag<List<String>> nameTag;
    private final List<ByteBuffer> rawNames;
    private final List<String> names;
    private final List<ByteBuffer> rawDirectories;
    private final List<String> directories;
    private final List<Long> directoryIndexes;

    /** Filled on demand. Threads may race to set an element, with equal strings. */
    private final @Nullable String[] decodedDirectories;

    final Column<Long> sizes;
    final Column<Long> modes = new Column<>(Tag.FILE_MODES, null);
    final Column<Instant> times = new Column<>(Tag.FILE_MTIMES, null);
    final Column<String> owners = new Column<>(Tag.FILE_USER_NAME, "root");
    final Column<String> groups = new Column<>(Tag.FILE_GROUP_NAME, "root");
    final Column<String> digests = new Column<>(Tag.FILE_DIGESTS, "");
    final Column<String> links = new Column<>(Tag.FILE_LINK_TOS, "");
    final Column<String> languages = new Column<>(Tag.FILE_LANGS, "");
    final Column<String> capabilities = new Column<>(Tag.FILE_CAPS, "");
    final Column<Long> flags = new Column<>(Tag.FILE_FLAGS, 0L);
    final Column<Long> devices = new Column<>(Tag.FILE_DEVICES, 0L);
    final Column<Long> inodes = new Column<>(Tag.FILE_INODES, 0L);
    final Column<Long> rdevs = new Column<>(Tag.FILE_RDEVS, 0L);

    private volatile @Nullable Map<Long, List<FileInfo>> hardLinkSets;

    FileTable(Headers headers) {
        this.headers = headers;
        Header header = headers.header();
        boolean split = header.contains(Tag.BASE_NAMES) || !header.contains(Tag.OLD_FILE_NAMES);
        nameTag = split ? Tag.BASE_NAMES : Tag.OLD_FILE_NAMES;
        names = Columns.list(header, nameTag);
        rawNames = raw(nameTag);
        boolean hasDirectories = split && !names.isEmpty();
        directories = hasDirectories ? Columns.list(header, Tag.DIR_NAMES) : List.of();
        decodedDirectories = new String[directories.size()];
        rawDirectories = hasDirectories ? raw(Tag.DIR_NAMES) : List.of();
        directoryIndexes = hasDirectories ? Columns.required(headers, Tag.DIR_INDEXES, names.size()) : List.of();
        sizes = new Column<>(header.contains(Tag.LONG_FILE_SIZES) ? Tag.LONG_FILE_SIZES : Tag.FILE_SIZES, null);
        for (long directory : directoryIndexes) {
            if (directory >= directories.size())
                throw Columns.malformed(
                        headers, Tag.DIR_INDEXES, "refers to directory " + directory + " of " + directories.size());
        }
        for (ByteBuffer directory : rawDirectories) {
            if (directory.remaining() > MAX_PATH)
                throw Columns.malformed(headers, Tag.DIR_NAMES, "has a name of more than " + MAX_PATH + " bytes");
        }
    }

    private List<ByteBuffer> raw(Tag<List<String>> tag) {
        return headers.header().entry(tag.number()).map(HeaderEntry::rawStrings).orElse(List.of());
    }

    /** One attribute of every file. */
    final class Column<T> {
        private final Tag<List<T>> tag;
        private final @Nullable T fallback;
        private volatile @Nullable List<T> values;

        /**
         * Creates a column. The fallback is the value to use when the header lacks the tag, or null if the tag is
         * required.
         */
        Column(Tag<List<T>> tag, @Nullable T fallback) {
            this.tag = tag;
            this.fallback = fallback;
        }

        T get(int row) {
            List<T> list = values;
            if (list == null) {
                list = fallback == null
                        ? Columns.required(headers, tag, names.size())
                        : Columns.optional(headers, tag, names.size());
                values = list;
            }
            return list.isEmpty() ? requireNonNull(fallback) : list.get(row);
        }
    }

    List<FileInfo> files() {
        return new ComputedList<>(names.size(), row -> new FileInfo(this, row));
    }

    String path(int row) {
        return directoryIndexes.isEmpty()
                ? names.get(row)
                : directory(directoryIndexes.get(row).intValue()).concat(names.get(row));
    }

    private String directory(int index) {
        String known = decodedDirectories[index];
        if (known == null) {
            known = directories.get(index);
            decodedDirectories[index] = known;
        }
        return known;
    }

    ByteBuffer rawPath(int row) {
        if (directoryIndexes.isEmpty()) return rawNames.get(row);
        ByteBuffer directory = rawDirectories.get(directoryIndexes.get(row).intValue());
        ByteBuffer name = rawNames.get(row);
        return ByteBuffer.allocate(directory.remaining() + name.remaining())
                .put(directory)
                .put(name)
                .flip()
                .asReadOnlyBuffer();
    }

    long size(int row) {
        long size = sizes.get(row);
        if (size < 0) throw Columns.malformed(headers, Tag.LONG_FILE_SIZES, "has a size of 2^63 or more");
        return size;
    }

    List<FileInfo> hardLinks(FileInfo file) {
        if (!canBeLinked(file)) return List.of(file);
        Map<Long, List<FileInfo>> sets = hardLinkSets;
        if (sets == null) {
            sets = new HashMap<>();
            for (FileInfo candidate : files()) {
                if (canBeLinked(candidate))
                    sets.computeIfAbsent(linkKey(candidate), key -> new ArrayList<>(1))
                            .add(candidate);
            }
            sets.values().removeIf(set -> set.size() == 1);
            sets.replaceAll((key, set) -> List.copyOf(set));
            hardLinkSets = sets;
        }
        return sets.getOrDefault(linkKey(file), List.of(file));
    }

    private boolean canBeLinked(FileInfo file) {
        return file.type() == FileType.REGULAR && !file.isGhost() && inodes.get(file.index()) != 0;
    }

    private long linkKey(FileInfo file) {
        return (devices.get(file.index()) << 32) | inodes.get(file.index());
    }
}
