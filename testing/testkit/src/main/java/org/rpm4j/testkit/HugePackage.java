package org.rpm4j.testkit;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** Writes a v6 package with one file of zeros, of any size, without holding it in memory. */
public final class HugePackage {
    private HugePackage() {}

    /** The payload is uncompressed and stored as a sparse region of the file. Its digests are SHA-256. */
    public static Path write(Path file, long size) throws IOException {
        byte[] start = Cpio.strippedHead(0);
        byte[] end = Bytes.join(new byte[(int) (-size & 3)], Cpio.trailer());
        String content = digest(new byte[0], size, new byte[0]);
        String payload = digest(start, size, end);
        byte[] front = TestPackage.named("huge")
                .format(6)
                .files(TestFile.regular("/huge", ""))
                .compression(archive -> new byte[0])
                .header(header -> header.remove(5097, 5112, 5113, 5121, 5122, 5123, 5124)
                        .numbers(5008, 8, size)
                        .strings(1035, List.of(content))
                        .strings(5092, List.of(payload)))
                .bytes();
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.write(Bytes.join(front, start));
            out.seek(out.getFilePointer() + size);
            out.write(end);
        }
        return file;
    }

    private static String digest(byte[] before, long zeros, byte[] after) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(before);
            byte[] block = new byte[1 << 16];
            for (long left = zeros; left > 0; left -= block.length)
                digest.update(block, 0, (int) Math.min(left, block.length));
            return HexFormat.of().formatHex(digest.digest(after));
        } catch (NoSuchAlgorithmException e) {
            throw new IOException(e);
        }
    }
}
