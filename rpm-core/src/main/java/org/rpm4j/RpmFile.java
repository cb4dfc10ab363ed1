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
 * An open RPM package file: its metadata, inherited from {@link RpmMetadata}, and its payload.
 *
 * <pre>{@code
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"))) {
 *     System.out.println(rpm.nevra() + ": " + rpm.summary().orElse(""));
 *     rpm.requires().forEach(System.out::println);
 *     Optional<byte[]> config = rpm.readFile("/etc/hello.conf");
 * }
 * }</pre>
 *
 * <p>Opening reads the headers and checks their structure. It does not read the payload, and it verifies no signature
 * or digest; use {@code RpmVerifier} in rpm-verify for that. Input that is not a well-formed package causes an
 * {@link RpmFormatException}. To read less of each file, pass a {@link TagSelector}.
 *
 * <p>The accessors of {@link RpmMetadata} keep working after {@link #close()}. The methods that need the file's bytes
 * or size then throw {@link IllegalStateException}.
 *
 * <p>Threads may share an instance, and each gets its own stream over the payload, unless the package itself comes from
 * a stream. An interrupt ends only the interrupted thread's read, with an {@link InterruptedIOException}.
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

    /**
     * Opens a package file and reads every tag, under the default limits. The path may be on any file system, including
     * a zip file system.
     *
     * @throws RpmFormatException if the input is not a well-formed package
     */
    public static RpmFile open(Path path) throws IOException {
        return open(path, TagSelector.ALL);
    }

    /**
     * Opens a package file and reads only the selected tags, under the default limits.
     *
     * @param selector the tags to read; an accessor that needs another tag throws {@link IllegalStateException}
     * @throws RpmFormatException if the input is not a well-formed package
     */
    public static RpmFile open(Path path, TagSelector selector) throws IOException {
        return open(path, selector, Limits.defaults());
    }

    /**
     * Opens a package file and reads only the selected tags, under the given limits.
     *
     * @param selector the tags to read; an accessor that needs another tag throws {@link IllegalStateException}
     * @param limits the limits for the headers, and for later reads of the payload
     * @throws RpmFormatException if the input is not a well-formed package
     * @throws RpmLimitException if the headers are larger than {@link Limits#headerBytes()}
     */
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
            // Errors from the operating system, such as "Is a directory", do not name the file.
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
     * Opens a package at an http, https or file URL, and reads every tag. Only the headers are downloaded at first. The
     * payload is downloaded to a temporary file on first use. The JVM's proxy settings apply.
     *
     * @throws IllegalArgumentException if the URL has another scheme
     * @throws org.rpm4j.input.RpmHttpException if the request fails or the server returns an error status
     * @throws RpmFormatException if the input is not a well-formed package
     */
    public static RpmFile open(URI uri) throws IOException {
        return open(uri, TagSelector.ALL, Limits.defaults());
    }

    /**
     * Opens a package at an http, https or file URL, and reads only the selected tags. Only the headers are downloaded
     * at first. The payload is downloaded to a temporary file on first use. The JVM's proxy settings apply.
     *
     * @param selector the tags to read; an accessor that needs another tag throws {@link IllegalStateException}
     * @param limits the size limits and the download timeouts
     * @throws IllegalArgumentException if the URL has another scheme
     * @throws org.rpm4j.input.RpmHttpException if the request fails or the server returns an error status
     * @throws RpmFormatException if the input is not a well-formed package
     */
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
     * Opens a package from a stream, and reads every tag. The payload can be read only once, and verifying the package
     * consumes it. To verify an upload and then use it, save it to a file or {@link #wrap(ByteBuffer) wrap} its bytes.
     *
     * @param in the stream, which is closed when the result is closed; if this call fails, it stays open
     * @throws RpmFormatException if the input is not a well-formed package
     */
    public static RpmFile read(InputStream in) throws IOException {
        return read(in, "<stream>", TagSelector.ALL, Limits.defaults());
    }

    /**
     * Opens a package from a stream, with the selected tags and the given limits. The payload can be read only once,
     * and verifying the package consumes it.
     *
     * @param in the stream, which is closed when the result is closed; if this call fails, it stays open
     * @param name the name of the package in error messages and in {@link #location()}
     * @param selector the tags to read; an accessor that needs another tag throws {@link IllegalStateException}
     * @throws RpmFormatException if the input is not a well-formed package
     */
    public static RpmFile read(InputStream in, String name, TagSelector selector, Limits limits) throws IOException {
        Headers headers = Headers.read(in, name, selector, limits);
        return new RpmFile(headers, new Origin.OfStream(headers, in, new AtomicBoolean()), null, limits);
    }

    /**
     * Opens a package in a heap or memory-mapped buffer without copying it, and reads every tag.
     *
     * @param buffer holds the package between its position and its limit; those bytes must not change afterwards
     * @throws RpmFormatException if the input is not a well-formed package
     */
    public static RpmFile wrap(ByteBuffer buffer) throws IOException {
        return wrap(buffer, "<buffer>", TagSelector.ALL, Limits.defaults());
    }

    /**
     * Opens a package in a heap or memory-mapped buffer without copying it, with the selected tags and the given
     * limits.
     *
     * @param buffer holds the package between its position and its limit; those bytes must not change afterwards
     * @param name the name of the package in error messages and in {@link #location()}
     * @param selector the tags to read; an accessor that needs another tag throws {@link IllegalStateException}
     * @throws RpmFormatException if the input is not a well-formed package
     */
    public static RpmFile wrap(ByteBuffer buffer, String name, TagSelector selector, Limits limits) throws IOException {
        Headers headers = Headers.wrap(buffer, name, selector, limits);
        return new RpmFile(headers, new Origin.OfBuffer(buffer.slice(), (int) headers.payloadOffset()), null, limits);
    }

    /** Returns the path of the package file; empty if it was opened from a stream, a buffer or an HTTP URL. */
    public Optional<Path> path() {
        return Optional.ofNullable(path);
    }

    /**
     * Returns the size of the package file in bytes; empty for a stream, and for a download whose server sent no
     * length.
     */
    public OptionalLong fileSize() throws IOException {
        return origin().size();
    }

    /**
     * Reads the whole file and returns its SHA-256 digest in hexadecimal, as repository metadata lists it.
     *
     * @throws IllegalStateException if the package comes from a stream whose payload was already read
     */
    public String sha256() throws IOException {
        return Hashes.hex(Hashes.newDigest("SHA-256"), origin().wholeFile());
    }

    /**
     * Opens the payload, to stream or extract the files in the package. Closing the payload leaves this file open.
     *
     * @throws RpmFormatException for a delta package
     * @throws IllegalStateException if a selector left out the file tags, or the package comes from a stream whose
     *     payload was already read
     */
    public Payload payload() throws IOException {
        return Payload.open(this, rawPayload(), limits);
    }

    /**
     * Reads one regular file of the package into memory and checks its digest. Each call decompresses the payload up to
     * that file, so to read many files, iterate over {@link #payload()} once instead.
     *
     * @param path the file's path in the package, such as {@code /etc/hello.conf}
     * @return the content, or empty if there is no such file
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

    /** Releases the file, connection or stream. It is safe to call this more than once. */
    @Override
    public void close() throws IOException {
        closed = true;
        origin.close();
    }
}
