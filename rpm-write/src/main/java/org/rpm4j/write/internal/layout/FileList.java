package org.rpm4j.write.internal.layout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.digest.Hashes;

/** Writes the files of a package, both as header tags and as a cpio archive. */
public final class FileList {
    static final long MAX_32_BITS = 0xffffffffL;
    private static final long VERIFY_ALL = MAX_32_BITS;

    /** The verify flags of a ghost file, whose digest, size, link target and modification time are not verified. */
    private static final long VERIFY_GHOST = VERIFY_ALL & ~0b100111;

    private final List<PackedFile> files;
    private final boolean wide;

    /** The indexes in {@link #files} of each set of hard links, keyed by the path of the original file. */
    private final Map<String, List<Integer>> links = new LinkedHashMap<>();

    private final Map<String, String> digests = new HashMap<>();

    public FileList(Collection<PackedFile> given, boolean v6) {
        files = given.stream().sorted(PackedFile.ORDER).toList();
        wide = v6 || files.stream().anyMatch(file -> file.size() >= MAX_32_BITS);
        for (int i = 0; i < files.size(); i++)
            links.computeIfAbsent(files.get(i).first(), path -> new ArrayList<>())
                    .add(i);
    }

    /**
     * Returns whether sizes are 64-bit, in which case the archive uses rpm's stripped cpio format, whose entry headers
     * hold only a file index.
     */
    public boolean usesLargeFileFormat() {
        return wide;
    }

    public boolean hasHardLinks() {
        return links.size() < files.size();
    }

    public boolean hasCapabilities() {
        return files.stream().anyMatch(file -> !file.capabilities().isEmpty());
    }

    private List<Integer> linksOf(PackedFile file) {
        return requireNonNull(links.get(file.first()));
    }

    /**
     * Writes the cpio archive: first the files without hard links, in header order, and then each set of hard links,
     * whose last entry carries the content.
     */
    public void writeArchive(OutputStream out) throws IOException {
        for (boolean linked : List.of(false, true)) {
            for (List<Integer> set : links.values()) {
                if ((set.size() > 1) != linked || files.get(set.get(0)).isGhost()) continue;
                for (int i = 0; i < set.size(); i++) writeEntry(out, set.get(i), i == set.size() - 1);
            }
        }
        writeHead(out, "TRAILER!!!", 0, 0, 1, 0, 0);
    }

    private void writeEntry(OutputStream out, int index, boolean withContent) throws IOException {
        PackedFile file = files.get(index);
        long size = withContent ? file.size() : 0;
        if (wide) {
            out.write(("07070X" + HexFormat.of().toHexDigits(index) + "\0\0").getBytes(UTF_8));
        } else {
            writeHead(
                    out,
                    "." + file.path(),
                    linksOf(file).get(0) + 1,
                    file.mode(),
                    linksOf(file).size(),
                    file.modified(),
                    size);
        }
        if (!withContent) return;
        MessageDigest digest = Hashes.newDigest("SHA-256");
        file.content().writeTo(new DigestOutputStream(out, digest));
        if (file.hasContent()) digests.put(file.first(), Hashes.hex(digest));
        out.write(new byte[(int) (-size & 3)]);
    }

    private static void writeHead(
            OutputStream out, String name, int inode, int mode, int linkCount, long modified, long size)
            throws IOException {
        int nameSize = name.getBytes(UTF_8).length + 1;
        StringBuilder head = new StringBuilder("070701");
        for (long field : new long[] {inode, mode, 0, 0, linkCount, modified, size, 0, 0, 0, 0, nameSize, 0})
            head.append(HexFormat.of().toHexDigits((int) field));
        int padding = -(head.length() + nameSize) & 3;
        out.write(head.append(name).append("\0".repeat(1 + padding)).toString().getBytes(UTF_8));
    }

    /** Writes the file tags. Call {@link #writeArchive} first, because it computes the file digests. */
    public void writeTags(HeaderWriter header) {
        long total = links.values().stream()
                .mapToLong(set -> files.get(set.get(0)).size())
                .sum();
        header.number(wide || total >= MAX_32_BITS ? Tag.LONG_SIZE : Tag.SIZE, total);
        header.number(Tag.FILE_DIGEST_ALGO, PayloadDigests.SHA256);
        header.numbers(wide ? Tag.LONG_FILE_SIZES : Tag.FILE_SIZES, files, PackedFile::size);
        header.numbers(Tag.FILE_MODES, files, PackedFile::mode);
        header.numbers(Tag.FILE_RDEVS, files, file -> 0);
        header.numbers(Tag.FILE_MTIMES, files, PackedFile::modified);
        header.numbers(Tag.FILE_FLAGS, files, PackedFile::flags);
        header.numbers(Tag.FILE_VERIFY_FLAGS, files, file -> file.isGhost() ? VERIFY_GHOST : VERIFY_ALL);
        header.numbers(Tag.FILE_DEVICES, files, file -> 1);
        header.numbers(Tag.FILE_INODES, files, file -> linksOf(file).get(0) + 1L);
        header.texts(Tag.FILE_DIGESTS, column(file -> digests.getOrDefault(file.first(), "")));
        header.texts(Tag.FILE_LINK_TOS, column(PackedFile::linkTarget));
        header.texts(Tag.FILE_USER_NAME, column(PackedFile::owner));
        header.texts(Tag.FILE_GROUP_NAME, column(PackedFile::group));
        header.texts(Tag.FILE_LANGS, column(PackedFile::language));
        if (hasCapabilities()) header.texts(Tag.FILE_CAPS, column(PackedFile::capabilities));
        Map<String, Integer> directories = new LinkedHashMap<>();
        header.numbers(
                Tag.DIR_INDEXES,
                column(file -> file.path().substring(0, file.path().lastIndexOf('/') + 1)),
                directory -> directories.computeIfAbsent(directory, key -> directories.size()));
        header.texts(Tag.DIR_NAMES, List.copyOf(directories.keySet()));
        header.texts(
                Tag.BASE_NAMES, column(file -> file.path().substring(file.path().lastIndexOf('/') + 1)));
    }

    private List<String> column(Function<PackedFile, String> value) {
        return files.stream().map(value).toList();
    }
}
