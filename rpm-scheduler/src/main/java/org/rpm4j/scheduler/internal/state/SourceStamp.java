package org.rpm4j.scheduler.internal.state;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/**
 * Identifies a source package. The size and modification time avoid hashing a file that was not touched.
 *
 * @param digest the checksum of the file, as in {@code sha256:3e89...}; empty if there was no file
 * @param content the {@link ContentDigest}, which is the same for a repacked source; empty if unknown
 * @param modified in nanoseconds since 1970
 */
public record SourceStamp(String digest, String content, long size, long modified) {
    public static final SourceStamp NONE = new SourceStamp("", "", 0, 0);

    /**
     * Returns the current stamp of a source package. It has the earlier stamp's content digest if the file is the same,
     * and none otherwise.
     */
    public static SourceStamp of(SourcePackage source, Locations locations, SourceStamp earlier) throws IOException {
        if (Urls.isHttp(source.srpm())) return earlier.updated(source.checksum(), 0, 0);
        Optional<Path> file = locations.existing(source.srpm());
        if (file.isEmpty()) return NONE;
        long size = Files.size(file.get());
        long modified = Files.getLastModifiedTime(file.get()).to(TimeUnit.NANOSECONDS);
        if (size == earlier.size && modified == earlier.modified && !earlier.digest.isEmpty()) return earlier;
        try (InputStream in = Files.newInputStream(file.get())) {
            return earlier.updated("sha256:" + Hashes.hex(Hashes.newDigest("SHA-256"), in), size, modified);
        }
    }

    private SourceStamp updated(String newDigest, long newSize, long newModified) {
        return new SourceStamp(newDigest, newDigest.equals(digest) ? content : "", newSize, newModified);
    }

    /** Returns a copy with the content digest of the given file. */
    public SourceStamp withContentOf(Path sourceRpm, Limits limits) {
        return new SourceStamp(digest, ContentDigest.of(sourceRpm, limits), size, modified);
    }
}
