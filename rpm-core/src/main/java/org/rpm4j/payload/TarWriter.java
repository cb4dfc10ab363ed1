package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/** Writes a payload as a tar archive. It uses the GNU format, because pax requires every name to be UTF-8. */
final class TarWriter {
    private TarWriter() {}

    static void convert(RpmMetadata rpm, Payload payload, OutputStream out) throws IOException {
        for (FileInfo file : rpm.files()) {
            if (!file.isGhost()) requireRepresentable(rpm, file);
        }
        List<ByteBuffer> linkTargets = RawNames.linkTargets(rpm);
        // In Latin-1 each character is one byte, so names pass through unchanged.
        TarArchiveOutputStream tar = new TarArchiveOutputStream(out, ISO_8859_1.name());
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_GNU);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_STAR);
        for (PayloadEntry entry : payload) {
            writeLongOwners(entry.file(), tar);
            tar.putArchiveEntry(describe(entry, linkTargets));
            entry.content().transferTo(tar);
            tar.closeArchiveEntry();
        }
        tar.finish();
    }

    private static void requireRepresentable(RpmMetadata rpm, FileInfo file) throws RpmFormatException {
        if (file.type() == FileType.SOCKET || file.type() == FileType.UNKNOWN)
            throw new RpmFormatException(rpm.location(), file + " is of a type that tar cannot hold");
        if (file.type() != FileType.DIRECTORY && nameOf(file).endsWith("/"))
            throw new RpmFormatException(
                    rpm.location(), file + " ends in a slash, so tar would take it for a directory");
    }

    /** Writes a pax extended header if the user or group name is too long for the tar header. */
    private static void writeLongOwners(FileInfo file, TarArchiveOutputStream tar) throws IOException {
        byte[] records = (paxRecord("uname", file.owner()) + paxRecord("gname", file.group())).getBytes(ISO_8859_1);
        if (records.length == 0) return;
        TarArchiveEntry header = new TarArchiveEntry("./PaxHeader", TarConstants.LF_PAX_EXTENDED_HEADER_LC);
        header.setSize(records.length);
        header.setModTime(0);
        tar.putArchiveEntry(header);
        tar.write(records);
        tar.closeArchiveEntry();
    }

    private static String paxRecord(String key, String name) {
        if (bytesOf(name).length() < TarConstants.UNAMELEN) return "";
        String text = " " + key + "=" + bytesOf(name) + "\n";
        // The length at the start of a record counts its own digits.
        int length = text.length()
                + Integer.toString(
                                text.length() + Integer.toString(text.length()).length())
                        .length();
        return length + text;
    }

    private static TarArchiveEntry describe(PayloadEntry entry, List<ByteBuffer> linkTargets) {
        FileInfo file = entry.file();
        String name = nameOf(file);
        byte type = switch (file.type()) {
            case DIRECTORY -> TarConstants.LF_DIR;
            case SYMLINK -> TarConstants.LF_SYMLINK;
            case CHARACTER_DEVICE -> TarConstants.LF_CHR;
            case BLOCK_DEVICE -> TarConstants.LF_BLK;
            case FIFO -> TarConstants.LF_FIFO;
            case REGULAR, SOCKET, UNKNOWN ->
                entry.hardLinkTo().isPresent() ? TarConstants.LF_LINK : TarConstants.LF_NORMAL;
        };
        TarArchiveEntry header =
                new TarArchiveEntry(type == TarConstants.LF_DIR && !name.endsWith("/") ? name + "/" : name, type);
        header.setMode(file.mode() & 07777);
        header.setModTime(file.modified().toEpochMilli());
        header.setNames(bytesOf(file.owner()), bytesOf(file.group()));
        if (type == TarConstants.LF_NORMAL) header.setSize(file.size());
        if (type == TarConstants.LF_SYMLINK)
            header.setLinkName(new String(RawNames.linkTarget(linkTargets, file), ISO_8859_1));
        entry.hardLinkTo().ifPresent(content -> header.setLinkName(nameOf(content)));
        file.deviceNumber().ifPresent(number -> {
            header.setDevMajor(number >> 8);
            header.setDevMinor(number & 0xff);
        });
        return header;
    }

    private static String nameOf(FileInfo file) {
        return "./" + EntryReader.stripLeadingSlash(new String(PackageText.bytes(file.rawPath()), ISO_8859_1));
    }

    private static String bytesOf(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }
}
