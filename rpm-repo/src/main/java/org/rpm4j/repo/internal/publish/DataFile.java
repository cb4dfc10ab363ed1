package org.rpm4j.repo.internal.publish;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.zip.GZIPOutputStream;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.internal.codec.ZstdNative;
import org.rpm4j.internal.digest.Hashes;

/**
 * A metadata file that repomd.xml lists. Its name starts with its checksum, so new content never overwrites a file that
 * a client may be reading.
 */
record DataFile(String type, String name, String checksum, long size, String openChecksum, long openSize) {
    @FunctionalInterface
    interface Content {
        /** Writes the uncompressed content and returns its length in bytes. */
        long writeTo(OutputStream out) throws IOException;
    }

    /** Writes a metadata file atomically. A {@code .gz} or {@code .zst} suffix in the name selects the compression. */
    static DataFile write(Path directory, String type, String name, Content content) throws IOException {
        MessageDigest stored = Hashes.newDigest("SHA-256");
        MessageDigest plain = Hashes.newDigest("SHA-256");
        long openSize;
        Path part = directory.resolve(".rpm4j-" + type + ".part");
        try {
            try (OutputStream file = new DigestOutputStream(Files.newOutputStream(part), stored);
                    OutputStream out = new DigestOutputStream(
                            name.endsWith(".gz")
                                    ? new Gzip(file)
                                    : name.endsWith(".zst")
                                            ? ZstdNative.compress(
                                                    file,
                                                    directory.resolve(name).toString(),
                                                    10,
                                                    0)
                                            : file,
                            plain)) {
                openSize = content.writeTo(out);
            }
            try (FileChannel written = FileChannel.open(part, StandardOpenOption.WRITE)) {
                written.force(false);
            }
            String checksum = Hashes.hex(stored);
            DataFile file =
                    new DataFile(type, checksum + "-" + name, checksum, Files.size(part), Hashes.hex(plain), openSize);
            Files.move(part, directory.resolve(file.name()), StandardCopyOption.ATOMIC_MOVE);
            return file;
        } finally {
            Files.deleteIfExists(part);
        }
    }

    /** Level 5 takes less time than zlib's default, for slightly larger files. */
    private static final class Gzip extends GZIPOutputStream {
        Gzip(OutputStream out) throws IOException {
            super(out, 1 << 16);
            def.setLevel(5);
        }
    }

    void describe(XmlText xml, long time) throws XMLStreamException {
        boolean compressed = !checksum.equals(openChecksum);
        xml.open("data", "type", type);
        xml.leaf("checksum", checksum, "type", "sha256");
        if (compressed) xml.leaf("open-checksum", openChecksum, "type", "sha256");
        xml.leaf("location", "", "href", "repodata/" + name);
        xml.leaf("timestamp", Long.toString(time));
        xml.leaf("size", Long.toString(size));
        if (compressed) xml.leaf("open-size", Long.toString(openSize));
        xml.close();
    }
}
