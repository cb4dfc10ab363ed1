package org.rpm4j.header;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.HostFailures;

/**
 * All that precedes the payload: the lead, the signature header and the main header. Most callers get these from
 * {@code RpmFile}; use this class to read from a channel that you manage yourself. Immutable.
 *
 * <p>Reading checks the bounds of every index entry and decodes no value.
 */
public final class Headers {
    private final ByteBuffer start;
    private final SignatureHeader signatureHeader;
    private final Header header;

    Headers(ByteBuffer start, SignatureHeader signatureHeader, Header header) {
        this.start = start;
        this.signatureHeader = signatureHeader;
        this.header = header;
    }

    /**
     * Reads from the start of a channel, and leaves it open.
     *
     * @param location the name to use in errors
     * @throws RpmFormatException if the bytes are not a sound package
     */
    public static Headers read(SeekableByteChannel channel, String location, TagSelector selector, Limits limits)
            throws IOException {
        try (Input.OfChannel input = new Input.OfChannel(channel, selector.isAll())) {
            return read(input, location, selector, limits);
        }
    }

    /**
     * Reads from a stream, and leaves it open at the first byte of the payload.
     *
     * @param location the name to use in errors
     * @throws RpmFormatException if the bytes are not a sound package
     */
    public static Headers read(InputStream in, String location, TagSelector selector, Limits limits)
            throws IOException {
        return read(new Input.OfStream(in), location, selector, limits);
    }

    private static Headers read(Input input, String location, TagSelector selector, Limits limits) throws IOException {
        try {
            return new HeaderReader(input, location, selector, limits).read();
        } catch (OutOfMemoryError e) {
            throw HostFailures.outOfMemory(location, "its headers", e);
        }
    }

    /**
     * Reads from the remaining bytes of a buffer without copying them. They must not change afterwards.
     *
     * @param location the name to use in errors
     * @throws RpmFormatException if the bytes are not a sound package
     */
    public static Headers wrap(ByteBuffer buffer, String location, TagSelector selector, Limits limits)
            throws IOException {
        return read(new Input.OfBuffer(buffer), location, selector, limits);
    }

    /**
     * Reads a record of rpm's database of installed packages, and copies the selected tags. With
     * {@link TagSelector#ALL} it also checks the record's digest. Offsets and bytes are those of the copy, which is
     * laid out as a package's front.
     */
    public static Headers ofRecord(ByteBuffer record, String location, TagSelector selector, Limits limits)
            throws IOException {
        return wrap(new DatabaseRecord(record, location).toPackageFront(selector), location, selector, limits);
    }

    /** Returns the path, URL or name that errors use. */
    public String location() {
        return header.index.source;
    }

    /** Returns the lead. */
    public Lead lead() {
        return new Lead(start);
    }

    /** Returns the signature header. */
    public SignatureHeader signatureHeader() {
        return signatureHeader;
    }

    /** Returns the main header. */
    public Header header() {
        return header;
    }

    /** Returns where the payload starts in the package file. */
    public long payloadOffset() {
        return header.index.position + header.index.length;
    }

    /**
     * Returns the bytes before the payload as they are stored, in a read-only slice.
     *
     * @throws IllegalStateException unless they were read from a stream or a buffer, or with {@link TagSelector#ALL}
     */
    public ByteBuffer bytes() {
        if (start.limit() < payloadOffset()) header.selector.requireAll(location());
        return start.slice(0, (int) payloadOffset()).asReadOnlyBuffer();
    }
}
