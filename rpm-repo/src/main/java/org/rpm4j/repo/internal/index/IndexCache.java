package org.rpm4j.repo.internal.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.model.FlatList;
import org.rpm4j.repo.internal.model.ParseCache;

/**
 * A directory of index files, each named after a hash of its key. Processes may share it. An index only saves time, so
 * read errors count as cache misses and write errors are ignored.
 *
 * @param secret if present, each index ends with an HMAC under it, and one without a valid HMAC is not used
 */
public record IndexCache(Path directory, Optional<SecretKey> secret) {
    private static final Duration MAX_AGE = Duration.ofDays(30);
    private static final String SUFFIX = ".rpm4j-index";

    @FunctionalInterface
    public interface Content {
        /** Writes an index, and returns whether to keep it. A failure to write must not throw. */
        boolean writeTo(OutputStream out) throws IOException;
    }

    public Path fileOf(String key) {
        return directory.resolve(
                HexFormat.of().formatHex(Hashes.newDigest("SHA-256").digest(key.getBytes(UTF_8)))
                        + (secret.isPresent() ? "-sealed" : "") + "-v" + IndexOutput.VERSION + SUFFIX);
    }

    /** Returns the bytes for a key, without checking their format. */
    public Optional<ByteBuffer> map(String key) throws InterruptedIOException {
        Path file = fileOf(key);
        if (!Files.isRegularFile(file)) return Optional.empty();
        try (FileChannel channel = FileChannel.open(file)) {
            long size = channel.size();
            if (size
                    > (secret.isEmpty()
                            ? IndexOutput.MAX_SIZE
                            : Math.min(
                                    IndexOutput.MAX_SIZE, Runtime.getRuntime().maxMemory() / 4)))
                return Optional.empty();
            return secret.isEmpty()
                    ? Optional.of(channel.map(FileChannel.MapMode.READ_ONLY, 0, size))
                    : unseal(channel, (int) size);
        } catch (IOException | UnsupportedOperationException unreadable) {
            Failures.checkInterrupt();
            return Optional.empty();
        }
    }

    /** Reads into the heap, because a mapped file could be changed after it was checked. */
    private Optional<ByteBuffer> unseal(FileChannel channel, int size) throws IOException {
        Mac mac = newMac();
        int length = size - mac.getMacLength();
        if (length < 0) return Optional.empty();
        byte[] bytes = new byte[size];
        for (int done = 0; done < size; ) {
            int count = channel.read(ByteBuffer.wrap(bytes, done, Math.min(1 << 16, size - done)));
            if (count < 0) return Optional.empty();
            if (done < length) mac.update(bytes, done, Math.min(count, length - done));
            done += count;
        }
        return MessageDigest.isEqual(mac.doFinal(), Arrays.copyOfRange(bytes, length, size))
                ? Optional.of(ByteBuffer.wrap(bytes, 0, length).slice())
                : Optional.empty();
    }

    private Mac newMac() {
        try {
            Mac mac = Mac.getInstance(secret.orElseThrow().getAlgorithm());
            mac.init(secret.orElseThrow());
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java platform has HMAC-SHA256", e);
        }
    }

    /**
     * Stores an index, and deletes those written more than 30 days ago. Only the exceptions of {@code content} are
     * thrown.
     */
    public void put(String key, Content content) throws IOException {
        try {
            Files.createDirectories(directory);
            AtomicFile.writeDisposable(
                    fileOf(key), channel -> write(content, java.nio.channels.Channels.newOutputStream(channel)));
            FileTime old = FileTime.from(Instant.now().minus(MAX_AGE));
            try (DirectoryStream<Path> files =
                    Files.newDirectoryStream(directory, file -> file.toString().endsWith(SUFFIX))) {
                for (Path file : files) {
                    if (Files.getLastModifiedTime(file).compareTo(old) < 0) Files.deleteIfExists(file);
                }
            }
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        } catch (IOException | DirectoryIteratorException | IndexOutput.NotStored unwritable) {
            Failures.checkInterrupt();
        }
    }

    private void write(Content content, OutputStream file) throws IOException {
        Optional<Mac> mac = secret.map(any -> newMac());
        try {
            boolean complete = content.writeTo(new FilterOutputStream(file) {
                @Override
                public void write(byte[] bytes, int offset, int length) throws IOException {
                    mac.ifPresent(running -> running.update(bytes, offset, length));
                    file.write(bytes, offset, length);
                }
            });
            if (!complete) throw new IndexOutput.NotStored();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (mac.isPresent()) file.write(mac.get().doFinal());
    }

    /** Returns the cache for what is parsed from one file. The key must identify its content. */
    public ParseCache forFile(String fileKey) {
        return new ParseCache() {
            @Override
            public <T> List<T> get(String variant, Codec<T> codec, Parser<T> parser) throws IOException {
                String key = fileKey + "\0" + variant;
                Optional<List<T>> stored =
                        map(key).flatMap(bytes -> IndexInput.open(bytes, key)).flatMap(in -> decode(in, codec));
                if (stored.isPresent()) return stored.get();
                List<T> items = parser.parse();
                put(key, target -> {
                    List<String> values = new ArrayList<>();
                    FlatList flat = new FlatList(values);
                    flat.addEach(items, item -> codec.writer().accept(item, flat));
                    IndexOutput out = new IndexOutput(key, target);
                    out.writeStrings(values);
                    out.finish();
                    return true;
                });
                return items;
            }
        };
    }

    private static <T> Optional<List<T>> decode(IndexInput in, ParseCache.Codec<T> codec) {
        try {
            FlatList flat = new FlatList(Arrays.asList(in.readStrings()));
            return Optional.of(flat.nextEach(() -> codec.reader().apply(flat)));
        } catch (IndexOutOfBoundsException | IllegalArgumentException | DateTimeException malformed) {
            return Optional.empty();
        }
    }
}
