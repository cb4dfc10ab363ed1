package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Copies a standard (not stripped) cpio archive. Fields that also appear in the RPM header are taken from the header,
 * because only those values are known to have been verified. An archive that agrees with its header is copied byte for
 * byte.
 */
final class CpioCopier {
    private static final int MAGIC = 6;
    private static final int FIELD = 8;
    private static final int INODE = 0;
    private static final int MODE = 1;
    private static final int UID = 2;
    private static final int GID = 3;
    private static final int LINKS = 4;
    private static final int MTIME = 5;
    private static final int SIZE = 6;
    private static final int DEVICE_MAJOR = 7;
    private static final int DEVICE_MINOR = 8;
    private static final int NODE_MAJOR = 9;
    private static final int NODE_MINOR = 10;

    private final RpmMetadata rpm;
    private final CpioOutput out;
    private final List<ByteBuffer> linkTargets;
    private final Map<List<Long>, FileInfo> setsByInode = new HashMap<>();
    private final Map<FileInfo, List<Long>> inodesBySet = new HashMap<>();

    CpioCopier(RpmMetadata rpm, OutputStream out) {
        this.rpm = rpm;
        this.out = new CpioOutput(out);
        this.linkTargets = RawNames.linkTargets(rpm);
    }

    void copy(Payload payload, CpioReader cpio) throws IOException {
        for (PayloadEntry entry : payload) out.write(entry.content());
        if (cpio.trailer().isEmpty()) return;
        CpioReader.EntryHeader trailer = cpio.trailer().get();
        out.align();
        out.write((trailer.fields() + trailer.name() + "\0").getBytes(ISO_8859_1));
        out.write(new byte[(int) trailer.size()]);
    }

    /**
     * Writes the cpio header and name of an entry, and the target of a symbolic link. The content of a regular file,
     * which has {@code size} bytes, is written separately.
     */
    void start(CpioReader.EntryHeader head, FileInfo file, long size) throws IOException {
        if (head.isStripped())
            throw new RpmFormatException(rpm.location(), "the payload mixes ordinary and stripped entries");
        byte[] target = file.type() == FileType.SYMLINK ? RawNames.linkTarget(linkTargets, file) : new byte[0];
        StringBuilder fields = new StringBuilder(head.fields());
        set(fields, MODE, file.mode());
        set(fields, MTIME, file.modified().getEpochSecond());
        set(fields, SIZE, size + target.length);
        if (file.owner().equals("root")) set(fields, UID, 0);
        if (file.group().equals("root")) set(fields, GID, 0);
        if (file.deviceNumber().isPresent()) {
            set(fields, NODE_MAJOR, file.deviceNumber().getAsInt() >> 8);
            set(fields, NODE_MINOR, file.deviceNumber().getAsInt() & 0xff);
        }
        if (file.type() != FileType.DIRECTORY)
            set(fields, LINKS, file.hardLinks().size());
        if (file.hardLinks().size() > 1) checkLinks(fields, file);
        out.head(fields.toString(), head.name().getBytes(ISO_8859_1));
        out.write(target);
    }

    private void checkLinks(CharSequence fields, FileInfo file) throws RpmFormatException {
        FileInfo set = file.hardLinks().get(0);
        List<Long> inode = List.of(get(fields, INODE), get(fields, DEVICE_MAJOR), get(fields, DEVICE_MINOR));
        if (!setsByInode.computeIfAbsent(inode, key -> set).equals(set)
                || !inodesBySet.computeIfAbsent(set, key -> inode).equals(inode))
            throw new RpmFormatException(
                    rpm.location(), "the payload and the header give " + file + " different hard links");
    }

    private static long get(CharSequence fields, int field) {
        return HexFormat.fromHexDigitsToLong(fields, MAGIC + field * FIELD, MAGIC + (field + 1) * FIELD);
    }

    private static void set(StringBuilder fields, int field, long value) {
        if (get(fields, field) != value)
            fields.replace(
                    MAGIC + field * FIELD,
                    MAGIC + (field + 1) * FIELD,
                    HexFormat.of().toHexDigits((int) value));
    }
}
