package org.rpm4j.installed.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.security.MessageDigest;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.codec.Decompressor;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Syntax;

/** Reads a tar archive, compressed or not, and rejects decompression bombs. */
final class TarStream extends BlockStream {
    private static final long FREE_BYTES = 256 << 20;
    private static final int MAX_ENTRY_HEADER = 1 << 20;
    private static final int RECORD = 512;

    private final String name;
    private final Limits limits;
    private final Decompressor plain;
    private final Optional<MessageDigest> digest;
    private long count;
    private boolean ended;
    private long headerEnd = Long.MAX_VALUE;

    @FunctionalInterface
    interface Visitor {
        /** Receives one entry. {@code offset} is the position of its content in the uncompressed archive. */
        void visit(TarArchiveEntry entry, long offset, InputStream content) throws IOException;
    }

    /** Opens an archive. The digest, if given, is updated with the uncompressed bytes. */
    TarStream(InputStream stored, String name, Limits limits, Optional<MessageDigest> digest) throws IOException {
        this.name = name;
        this.limits = limits;
        this.plain = new Decompressor(stored, name, 0, limits);
        this.digest = digest;
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        int read = plain.read(bytes, offset, length);
        ended = read < 0;
        if (ended) return read;
        count += read;
        digest.ifPresent(running -> running.update(bytes, offset, read));
        if (count > headerEnd)
            throw new RpmFormatException(
                    name, plain.offset(), "the header of an entry has more than " + MAX_ENTRY_HEADER + " bytes");
        long ratio = count / Math.max(1, plain.offset());
        if (count > FREE_BYTES && ratio > limits.metadataRatio())
            throw new RpmLimitException(
                    name,
                    plain.offset(),
                    "the archive has grown to " + ratio + " times its stored size",
                    limits.metadataRatio(),
                    "withMetadataRatio");
        return read;
    }

    void forEach(Visitor visitor) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(this, UTF_8.name());
        byte[] block = new byte[1 << 16];
        long sparse = 0;
        for (TarArchiveEntry entry = next(tar); entry != null; entry = next(tar)) {
            // Holes in sparse files take no space in the archive, so the compression ratio limit does not cover them.
            if (entry.isSparse()) sparse += Math.min(entry.getRealSize(), FREE_BYTES + 1);
            if (sparse > FREE_BYTES)
                throw new RpmFormatException(
                        name,
                        plain.offset(),
                        "with " + Syntax.quote(entry.getName()) + ", the sparse files have more than " + FREE_BYTES
                                + " bytes");
            try {
                visitor.visit(entry, count, tar);
                while (tar.read(block) >= 0) Failures.checkInterrupt();
            } catch (IOException e) {
                throw explain(e);
            }
        }
        transferTo(OutputStream.nullOutputStream());
    }

    private @Nullable TarArchiveEntry next(TarArchiveInputStream tar) throws IOException {
        long headerStart = (count + RECORD - 1) / RECORD * RECORD;
        headerEnd = count + MAX_ENTRY_HEADER;
        try {
            TarArchiveEntry entry = tar.getNextEntry();
            if (entry != null && !entry.isCheckSumOK())
                throw new IOException("the checksum of an entry's header differs");
            // Commons Compress treats a truncated header as the end of the archive.
            if (count > headerStart && count < headerStart + RECORD)
                throw new IOException("it ends inside the header of an entry");
            return entry;
        } catch (IOException | RuntimeException e) {
            // umoci's insert command leaves its last file unpadded, and Go's tar reader accepts that.
            if (ended && count < headerStart) return null;
            throw explain(e);
        } finally {
            headerEnd = Long.MAX_VALUE;
        }
    }

    private IOException explain(Exception e) {
        if (e instanceof RpmFormatException
                || e instanceof RpmHostException
                || e instanceof FileSystemException
                || e instanceof InterruptedIOException) return (IOException) e;
        return new RpmFormatException(
                name,
                plain.offset(),
                "this is not a tar archive, or it is truncated or damaged: " + Failures.reason(e));
    }

    @Override
    public void close() throws IOException {
        plain.close();
    }
}
