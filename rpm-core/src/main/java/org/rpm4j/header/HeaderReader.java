package org.rpm4j.header;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;

/** Locates the two headers in a package, and reads the byte ranges of the tags that a selector includes. */
final class HeaderReader {
    private static final int LEAD_MAGIC = 0xedabeedb;
    private static final int HEADER_MAGIC = 0x8eade801;
    private static final int MAX_SIGNATURE_ENTRIES = 32;
    private static final int MAX_SIGNATURE_DATA = 64 << 20;
    private static final int MAX_ENTRIES = 0xffff;
    private static final int MAX_DATA = (256 << 20) - 1;
    /** The read-ahead size that covers the lead and a typical signature index. */
    private static final int LEAD_READ_AHEAD = 288;
    /** The read-ahead size that covers a typical main index and the values up to the architecture. */
    private static final int MAIN_READ_AHEAD = 2176;
    /** Skipping fewer bytes than this costs more than reading them. */
    private static final int GAP = 512;

    private final Input input;
    private final String source;
    private final TagSelector selector;
    private final Limits limits;

    HeaderReader(Input input, String source, TagSelector selector, Limits limits) {
        this.input = input;
        this.source = source;
        this.selector = selector;
        this.limits = limits;
    }

    Headers read() throws IOException {
        ByteBuffer start = input.at(0, Lead.SIZE + HeaderIndex.INTRO, LEAD_READ_AHEAD);
        if (start.limit() < 4 || start.getInt(0) != LEAD_MAGIC)
            throw new RpmFormatException(source, 0, ForeignFiles.describe(start));
        if (start.limit() < Lead.SIZE) throw truncated(start.limit(), "lead", Lead.SIZE);
        ByteBuffer signatureBytes = locate(Lead.SIZE, true);
        int mainPosition = (Lead.SIZE + length(signatureBytes) + 7) & ~7;
        ByteBuffer mainBytes = locate(mainPosition, false);
        if (input.buffersAll()) {
            // Release the smaller buffers that the earlier reads filled.
            start = input.at(0, mainPosition, 0);
            signatureBytes = input.at(Lead.SIZE, mainPosition - Lead.SIZE, 0);
        }
        HeaderIndex signature = new HeaderIndex(source, Lead.SIZE, signatureBytes, true);
        HeaderIndex main = new HeaderIndex(source, mainPosition, mainBytes, false);
        checkTrailer(signature);
        checkTrailer(main);
        return new Headers(
                start,
                new SignatureHeader(signature, fetch(signature, true), selector),
                new Header(main, fetch(main, false), selector));
    }

    /** Checks the region trailer even with a selector, so that a partial read accepts the same files as a full read. */
    private void checkTrailer(HeaderIndex index) throws IOException {
        if (index.first == 0) return;
        int at = index.start(0);
        index.checkTrailer(
                at + HeaderIndex.ENTRY <= index.buffer.limit()
                        ? index.buffer.slice(at, HeaderIndex.ENTRY)
                        : readFully((int) index.position + at, HeaderIndex.ENTRY, 0, "header"));
    }

    /** Checks the sizes that a header declares, and only then reads it, or just its index. */
    private ByteBuffer locate(int position, boolean signature) throws IOException {
        String kind = HeaderIndex.kind(signature);
        ByteBuffer intro = readFully(position, HeaderIndex.INTRO, signature ? 0 : MAIN_READ_AHEAD, kind);
        if (intro.getInt(0) != HEADER_MAGIC || intro.getInt(4) != 0)
            throw new RpmFormatException(source, position, "the " + kind + " does not start with the header magic");
        long entries = Integer.toUnsignedLong(intro.getInt(8));
        long data = Integer.toUnsignedLong(intro.getInt(12));
        int maxEntries = signature ? MAX_SIGNATURE_ENTRIES : MAX_ENTRIES;
        if (entries < 1 || entries > maxEntries) {
            throw new RpmFormatException(
                    source,
                    position + 8L,
                    "the " + kind + " declares " + entries + " entries; the format allows 1 to " + maxEntries);
        }
        long total = position - Lead.SIZE + HeaderIndex.INTRO + HeaderIndex.ENTRY * entries + data;
        if (total > limits.headerBytes())
            throw new RpmLimitException(
                    source,
                    position + 12L,
                    "the headers declare " + total + " bytes",
                    limits.headerBytes(),
                    "withHeaderBytes");
        if (data > (signature ? MAX_SIGNATURE_DATA : MAX_DATA)) {
            throw new RpmFormatException(
                    source,
                    position + 12L,
                    "the " + kind + " declares " + data + " bytes, more than the format allows");
        }
        int length = length(intro);
        if (position + length > input.size()) throw truncated(input.size(), kind, (long) position + length);
        int needed = input.buffersAll() ? length : length - (int) data;
        return intro.limit() >= needed ? intro : readFully(position, needed, needed + (signature ? 0 : GAP), kind);
    }

    private static int length(ByteBuffer intro) {
        return HeaderIndex.INTRO + HeaderIndex.ENTRY * intro.getInt(8) + intro.getInt(12);
    }

    /** Reads the selected values that lie outside the index's buffer, and merges nearby ranges into one read. */
    private HeaderSection.@Nullable Window fetch(HeaderIndex index, boolean signature) throws IOException {
        if (index.buffer.limit() >= index.length) return null;
        HeaderSection.Window windows = null;
        int start = 0;
        int end = 0;
        for (int i = 0; i < index.entries; i++) {
            int tag = index.tag(i);
            if (!(signature ? selector.selectsSignature(tag) : selector.selectsMain(index, tag))
                    || index.end(i) <= index.buffer.limit()) continue;
            if (end == 0 || index.start(i) < start || index.start(i) - end > GAP) {
                if (end > 0) windows = window(index, start, end, windows);
                start = index.start(i);
                end = start;
            }
            end = Math.max(end, index.end(i));
        }
        return end > 0 ? window(index, start, end, windows) : null;
    }

    private HeaderSection.Window window(HeaderIndex index, int start, int end, HeaderSection.@Nullable Window previous)
            throws IOException {
        return new HeaderSection.Window(
                start, readFully((int) index.position + start, end - start, 0, "header"), previous);
    }

    private ByteBuffer readFully(int position, int needed, int readAhead, String part) throws IOException {
        ByteBuffer bytes = input.at(position, needed, readAhead);
        if (bytes.limit() < needed)
            throw truncated(Math.min(input.size(), (long) position + bytes.limit()), part, (long) position + needed);
        return bytes;
    }

    private RpmFormatException truncated(long size, String part, long needed) {
        return new RpmFormatException(
                source,
                size,
                "the file is truncated inside the " + part + ": expected at least " + needed + " bytes, found " + size);
    }
}
