package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Converts a stripped archive to the standard cpio "new ASCII" (newc) format, taking the missing fields from the RPM
 * header.
 */
final class CpioWriter {
    private static final long MAX_SIZE = 0xffff_ffffL;

    private final RpmMetadata rpm;
    private final CpioOutput out;
    private final List<ByteBuffer> linkTargets;

    CpioWriter(RpmMetadata rpm, OutputStream out) {
        this.rpm = rpm;
        this.out = new CpioOutput(out);
        this.linkTargets = RawNames.linkTargets(rpm);
    }

    void convert(Payload payload) throws IOException {
        for (FileInfo file : rpm.files()) {
            if (file.size() > MAX_SIZE && !file.isGhost())
                throw new RpmFormatException(
                        rpm.location(),
                        file + " has 4 GiB or more, which cpio cannot hold; write a tar archive instead");
        }
        for (PayloadEntry entry : payload) {
            if (entry.hardLinkTo().isPresent()) continue;
            FileInfo file = entry.file();
            // cpio expects hard links to one file to be adjacent, with the content in the last entry.
            for (FileInfo name : file.hardLinks()) {
                if (!name.equals(file)) head(name, 0);
            }
            if (file.type() == FileType.SYMLINK) {
                byte[] target = RawNames.linkTarget(linkTargets, file);
                head(file, target.length);
                out.write(target);
            } else {
                head(file, file.type() == FileType.REGULAR ? file.size() : 0);
                out.write(entry.content());
            }
        }
        head(CpioReader.TRAILER.getBytes(US_ASCII), 0, 0, 1, 0, 0, 0);
    }

    private void head(FileInfo file, long size) throws IOException {
        String path = new String(PackageText.bytes(file.rawPath()), ISO_8859_1);
        List<FileInfo> links = file.hardLinks();
        head(
                ((path.startsWith("/") ? "." : "") + path).getBytes(ISO_8859_1),
                links.get(0).index() + 1L,
                file.mode(),
                links.size(),
                file.modified().getEpochSecond(),
                size,
                file.deviceNumber().orElse(0));
    }

    private void head(byte[] name, long inode, long mode, long links, long time, long size, long device)
            throws IOException {
        StringBuilder text = new StringBuilder("070701");
        for (long field :
                new long[] {inode, mode, 0, 0, links, time, size, 0, 0, device >> 8, device & 0xff, name.length + 1L, 0
                }) text.append(HexFormat.of().toHexDigits((int) field));
        out.head(text.toString(), name);
    }
}
