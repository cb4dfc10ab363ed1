package org.rpm4j.repo.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.io.Failures;

/**
 * A directory of index files, each named after a hash of its key. Processes may share it. An index only saves time, so
 * read errors count as cache misses and write errors are ignored.
 */
public record IndexCache(Path directory) {
    private static final Duration MAX_AGE = Duration.ofDays(30);
    private static final String SUFFIX = ".rpm4j-index";

    public Path fileOf(String key) {
        return directory.resolve(
                HexFormat.of().formatHex(Hashes.newDigest("SHA-256").digest(key.getBytes(UTF_8))) + "-v"
                        + IndexOutput.VERSION + SUFFIX);
    }

    /** Memory-maps the file for a key, without validating its content. */
    public Optional<ByteBuffer> map(String key) throws InterruptedIOException {
        Path file = fileOf(key);
        if (!Files.isRegularFile(file)) return Optional.empty();
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            return size > IndexOutput.MAX_SIZE
                    ? Optional.empty()
                    : Optional.of(channel.map(FileChannel.MapMode.READ_ONLY, 0, size));
        } catch (IOException | UnsupportedOperationException unreadable) {
            Failures.checkInterrupt();
            return Optional.empty();
        }
    }

    /**
     * Stores an index, and deletes those written more than 30 days ago. Any that is still needed is rebuilt on its next
     * use.
     */
    public void put(String key, ByteBuffer index) throws InterruptedIOException {
        try {
            Files.createDirectories(directory);
            AtomicFile.writeDisposable(fileOf(key), index);
            FileTime old = FileTime.from(Instant.now().minus(MAX_AGE));
            try (DirectoryStream<Path> files =
                    Files.newDirectoryStream(directory, file -> file.toString().endsWith(SUFFIX))) {
                for (Path file : files) {
                    if (Files.getLastModifiedTime(file).compareTo(old) < 0) Files.deleteIfExists(file);
                }
            }
        } catch (IOException | DirectoryIteratorException unwritable) {
            Failures.checkInterrupt();
        }
    }
}
