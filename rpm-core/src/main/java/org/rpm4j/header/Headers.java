package org.rpm4j.header;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.OptionalLong;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.HostFailures;

/**
 * The part of a package file that precedes the payload: the lead, the signature header and the main header. Most
 * callers get these from {@code RpmFile}; use this class to read from a channel that you manage yourself. Immutable.
 *
 * <p>Reading checks the bounds of every index entry and decodes no value.
 */
public final class Headers {
    private final ByteBuffer start;
    private final SignatureHeader signatureHeader;
    private final Header header;

    private final long recordNumber;

    Headers(ByteBuffer start, SignatureHeader signatureHeader, Header header) {
        this(start, signatureHeader, header, 0);
    }

    private Headers(ByteBuffer start, SignatureHeader signatureHeader, Header header, long recordNumber) {
        this.recordNumber = recordNumber;
        this.start = start;
        this.signatureHeader = signatureHeader;
        this.header = header;
    }

    /**
     * Reads the headers from the start of a channel, and leaves the channel open.
     *
     * @param location the path, URL or name to use in error messages
     * @throws RpmFormatException if the bytes are not a well-formed package
     */
    public static Headers read(SeekableByteChannel channel, String location, TagSelector selector, Limits limits)
            throws IOException {
        try (Input.OfChannel input = new Input.OfChannel(channel, selector.isAll())) {
            return read(input, location, selector, limits);
        }
    }

    /**
     * Reads the headers from a stream, and leaves the stream open at the first byte of the payload.
     *
     * @param location the path, URL or name to use in error messages
     * @throws RpmFormatException if the bytes are not a well-formed package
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
     * Reads the headers from the remaining bytes of a buffer without copying them. They must not change afterwards.
     *
     * @param location the path, URL or name to use in error messages
     * @throws RpmFormatException if the bytes are not a well-formed package
     */
    public static Headers wrap(ByteBuffer buffer, String location, TagSelector selector, Limits limits)
            throws IOException {
        return read(new Input.OfBuffer(buffer), location, selector, limits);
    }

    /**
     * Reads a header blob from rpm's database of installed packages (rpmdb), and copies the selected tags. With
     * {@link TagSelector#ALL} it also checks the blob's digest. The copy has the layout of a package file up to the
     * payload, and all offsets and raw bytes refer to that copy.
     *
     * @param location the name to use in error messages
     * @throws RpmFormatException if the blob is malformed, or its digest does not match
     * @since 1.1
     */
    public static Headers ofRecord(ByteBuffer record, String location, TagSelector selector, Limits limits)
            throws IOException {
        return wrap(new DatabaseRecord(record, location).toPackageLayout(selector), location, selector, limits);
    }

    /** Returns the path, URL or name that error messages use. */
    public String location() {
        return header.index.source;
    }

    /** Returns the lead, the legacy structure in the first 96 bytes of the file. */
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

    /** Returns the byte offset of the payload in the package file. */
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

    /**
     * Parses only the part of an rpm database record that was signed: the main header exactly as it was in the package
     * file.
     *
     * @throws RpmFormatException if the record is damaged, has no immutable region, or has tags outside that region
     *     which rpm does not add on installation
     * @since 1.2
     */
    public static Headers ofSignedRecord(ByteBuffer record, String location, Limits limits) throws IOException {
        return wrap(new DatabaseRecord(record, location).toOriginalLayout(), location, TagSelector.ALL, limits);
    }

    /**
     * Returns a copy that has a record number in an rpm database, which queries show as {@code DBINSTANCE}.
     *
     * @since 1.2
     */
    public Headers withRecordNumber(long number) {
        return new Headers(start, signatureHeader, header, number);
    }

    /**
     * Returns the record number in an rpm database, or empty for a package file.
     *
     * @since 1.2
     */
    public OptionalLong recordNumber() {
        return recordNumber == 0 ? OptionalLong.empty() : OptionalLong.of(recordNumber);
    }
}
