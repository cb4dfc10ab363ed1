package org.rpm4j;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.Headers;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.http.Download;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Channels;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.payload.Payload;

/**
 * An open package. Opening reads the headers and checks their structure; it verifies nothing, and leaves the payload
 * unread. A file that is not a sound package is an {@link RpmFormatException}.
 *
 * <p>The accessors of {@link RpmMetadata} keep working after {@link #close()}; the methods declared here need the file
 * open. Threads may share an instance, and each gets its own stream over the payload. An interrupt ends only the
 * interrupted thread's read, with an {@link InterruptedIOException}.
 */
public final class RpmFile extends RpmMetadata implements Closeable {
    private final Origin origin;
    private final @Nullable Path path;
    private final Limits limits;
    private volatile boolean closed;

    private RpmFile(Headers headers, Origin origin, @Nullable Path path, Limits limits) throws RpmFormatException {
        super(headers);
        this.limits = limits;
        this.origin = origin;
        this.path = path;
    }

    /** Opens a file on any file system, with every tag. */
    public static RpmFile open(Path path) throws IOException {
        return open(path, TagSelector.ALL);
    }

    /** Opens a file, and reads only the selected tags. */
    public static RpmFile open(Path path, TagSelector selector) throws IOException {
        return open(path, selector, Limits.defaults());
    }

    /** Opens a file under the given limits, and reads only the selected tags. */
    public static RpmFile open(Path path, TagSelector selector, Limits limits) throws IOException {
        if (path.getFileSystem().provider().getScheme().equals("jar")) return openZipEntry(path, selector, limits);
        SeekableByteChannel channel = Channels.open(path);
        try {
            Headers headers = Headers.read(channel, path.toString(), selector, limits);
            return new RpmFile(headers, new Origin.OfChannel(channel, headers.payloadOffset()), path, limits);
        } catch (IOException | RuntimeException e) {
            channel.close();
            if (e instanceof RpmFormatException
                    || e instanceof RpmHostException
                    || e instanceof InterruptedIOException
                    || e instanceof RuntimeException) throw e;
            // The system's own errors, such as "Is a directory", do not name the file.
            throw new IOException(path + ": " + e.getMessage(), e);
        }
    }

    private static RpmFile openZipEntry(Path path, TagSelector selector, Limits limits) throws IOException {
        Failures.checkInterrupt();
        try (InputStream in = Files.newInputStream(path)) {
            Headers headers = Headers.read(in, path.toString(), selector, limits);
            return new RpmFile(headers, new Origin.OfZipEntry(path, headers.payloadOffset()), path, limits);
        }
    }

    /**
     * Opens an http, https or file address, with every tag. Only the headers are downloaded at first. The payload goes
     * to a temporary file when it is first asked for. The JVM's proxy settings apply.
     *
     * @throws IllegalArgumentException if the address has another scheme
     */
    public static RpmFile open(URI uri) throws IOException {
        return open(uri, TagSelector.ALL, Limits.defaults());
    }

    /** Opens an address as {@link #open(URI)} does, with the selected tags and the time-outs of the given limits. */
    public static RpmFile open(URI uri, TagSelector selector, Limits limits) throws IOException {
        if (Urls.isFile(uri)) return open(Urls.toPath(uri), selector, limits);

        Download download = Http.of(limits).open(uri);
        try {
            Headers headers = Headers.read(download, Urls.redacted(uri), selector, limits);
            return new RpmFile(headers, new Origin.OfDownload(headers, download), null, limits);
        } catch (IOException | RuntimeException e) {
            download.close();
            throw e;
        }
    }

    /**
     * Reads the headers from a stream, with every tag. The payload can then be read once, and verifying counts as that
     * once: to verify an upload and then use it, save it to a file or {@link #wrap(ByteBuffer) wrap} its bytes. Closing
     * the result closes the stream; if this call fails, the stream stays open.
     */
    public static RpmFile read(InputStream in) throws IOException {
        return read(in, "<stream>", TagSelector.ALL, Limits.defaults());
    }

    /** Reads as {@link #read(InputStream)} does, with a name for errors, the selected tags and the given limits. */
    public static RpmFile read(InputStream in, String name, TagSelector selector, Limits limits) throws IOException {
        Headers headers = Headers.read(in, name, selector, limits);
        return new RpmFile(headers, new Origin.OfStream(headers, in, new AtomicBoolean()), null, limits);
    }

    /**
     * Reads the remaining bytes of a heap or mapped buffer in place, with every tag. They must not change afterwards.
     */
    public static RpmFile wrap(ByteBuffer buffer) throws IOException {
        return wrap(buffer, "<buffer>", TagSelector.ALL, Limits.defaults());
    }

    /** Reads as {@link #wrap(ByteBuffer)} does, with a name for errors, the selected tags and the given limits. */
    public static RpmFile wrap(ByteBuffer buffer, String name, TagSelector selector, Limits limits) throws IOException {
        Headers headers = Headers.wrap(buffer, name, selector, limits);
        return new RpmFile(headers, new Origin.OfBuffer(buffer.slice(), (int) headers.payloadOffset()), null, limits);
    }

    /** Returns the path, if the package was opened from one. */
    public Optional<Path> path() {
        return Optional.ofNullable(path);
    }

    /** Returns the size of the package file; empty for a stream, and for a server that does not tell. */
    public OptionalLong fileSize() throws IOException {
        return origin().size();
    }

    /**
     * Reads the whole file and returns its SHA-256 digest in hexadecimal, as repository metadata lists it.
     *
     * @throws IllegalStateException if the package comes from a stream whose payload was already read
     */
    public String sha256() throws IOException {
        return Hashes.hex(Hashes.start("SHA-256"), origin().whole());
    }

    /**
     * Opens the files inside the package, to stream or extract them. Closing the payload leaves this file open.
     *
     * @throws RpmFormatException for a delta package
     * @throws IllegalStateException if a selector left out the file tags, or the package comes from a stream whose
     *     payload was already read
     */
    public Payload payload() throws IOException {
        return Payload.open(this, rawPayload(), limits);
    }

    /**
     * Reads one regular file of the package and checks its digest; empty if there is no such file. It decompresses the
     * payload up to that file, so to read many, go through {@link #payload()} once.
     *
     * @throws RpmLimitException if the file is larger than {@link Limits#fileBytes()}
     */
    public Optional<byte[]> readFile(String path) throws IOException {
        try (Payload payload = payload()) {
            return payload.readFile(path);
        }
    }

    /**
     * Returns the payload as it is stored, still compressed. Closing the stream leaves this file open.
     *
     * @throws IllegalStateException if the package comes from a stream whose payload was already read
     */
    public InputStream rawPayload() throws IOException {
        return origin().payload();
    }

    private Origin origin() {
        if (closed) throw new IllegalStateException(location() + " is closed; only its metadata can still be read");
        return origin;
    }

    /** Releases the file, connection or stream. Closing twice does no harm. */
    @Override
    public void close() throws IOException {
        closed = true;
        origin.close();
    }
}
