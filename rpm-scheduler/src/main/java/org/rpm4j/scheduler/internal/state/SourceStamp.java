package org.rpm4j.scheduler.internal.state;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/**
 * The content of a source package when it was built. The size and time spare hashing a file that was not touched.
 *
 * @param digest as in {@code sha256:3e89...}; empty if there was no file
 * @param modified in nanoseconds since 1970
 */
public record SourceStamp(String digest, long size, long modified) {
    public static final SourceStamp NONE = new SourceStamp("", 0, 0);

    /**
     * Returns the current stamp of a source package. The earlier stamp is reused if the file's size and time match it.
     */
    public static SourceStamp of(SourcePackage source, Locations locations, SourceStamp earlier) throws IOException {
        if (Urls.isHttp(source.srpm())) return new SourceStamp(source.checksum(), 0, 0);
        Optional<Path> file = locations.existing(source.srpm());
        return file.isEmpty() ? NONE : of(file.get(), earlier);
    }

    private static SourceStamp of(Path file, SourceStamp earlier) throws IOException {
        long size = Files.size(file);
        long modified = Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS);
        if (size == earlier.size && modified == earlier.modified && !earlier.digest.isEmpty()) return earlier;
        try (InputStream in = Files.newInputStream(file)) {
            return new SourceStamp("sha256:" + Hashes.hex(Hashes.newDigest("SHA-256"), in), size, modified);
        }
    }
}
