package org.rpm4j.scheduler.internal.state;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.rpm4j.internal.digest.Hashes;

/**
 * The content of a source package when it was built. The size and time spare hashing a file that was not touched.
 *
 * @param digest as in {@code sha256:3e89...}; empty if there was no file
 * @param modified in nanoseconds since 1970
 */
public record SourceStamp(String digest, long size, long modified) {
    public static final SourceStamp NONE = new SourceStamp("", 0, 0);

    /** Stamps a file as it is now, with the help of an earlier stamp. */
    public static SourceStamp of(Path file, SourceStamp earlier) throws IOException {
        long size = Files.size(file);
        long modified = Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS);
        if (size == earlier.size && modified == earlier.modified && !earlier.digest.isEmpty()) return earlier;
        try (InputStream in = Files.newInputStream(file)) {
            return new SourceStamp("sha256:" + Hashes.hex(Hashes.newDigest("SHA-256"), in), size, modified);
        }
    }
}
