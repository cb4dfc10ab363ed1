package org.rpm4j.internal.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.ChannelStream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.HostFailures;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/**
 * Decompresses a stream, detecting the format from its first bytes. Data in no known format is passed through
 * unchanged. Corrupt data causes an {@link RpmFormatException}, while I/O errors from the source are rethrown as they
 * are. Closing leaves the source open.
 */
public final class Decompressor extends BlockStream {
    private static final int BLOCK = 32 << 10;
    private static final long MIN_OVERLAPPED = 16 << 20;
    private static final int LZMA_HEADER = 13;
    private static final int MAX_LZMA_PROPERTIES = 224;

    private final Source source;
    private final String name;
    private final Limits limits;
    private final Kind kind;
    private @Nullable InputStream decoder;
    private boolean whole;
    private boolean overlaps;
    private @Nullable InputStream ahead;

    private enum Kind {
        PLAIN,
        GZIP,
        BZIP2,
        XZ,
        LZMA,
        ZSTD;

        static Kind of(String start) {
            if (start.startsWith("\u001f\u008b")) return GZIP;
            if (start.startsWith("BZh")) return BZIP2;
            if (start.startsWith("\u00fd7zXZ")) return XZ;
            // A zstd stream may begin with a skippable frame.
            if (start.startsWith("(\u00b5/\u00fd") || start.startsWith("*M\u0018", 1)) return ZSTD;
            return start.startsWith("]\0") || isLzmaHeader(start) ? LZMA : PLAIN;
        }

        /**
         * Detects the legacy lzma format, which has no magic number, by a plausible dictionary size and length. liblzma
         * uses the same heuristic.
         */
        private static boolean isLzmaHeader(String start) {
            if (start.length() < LZMA_HEADER || start.charAt(0) > MAX_LZMA_PROPERTIES) return false;
            ByteBuffer header = ByteBuffer.wrap(start.getBytes(ISO_8859_1)).order(ByteOrder.LITTLE_ENDIAN);
            int dictionary = header.getInt(1);
            int leading = dictionary >>> Integer.numberOfTrailingZeros(dictionary);
            long length = header.getLong(5);
            return (dictionary == -1 || leading == 1 || leading == 3) && length >= -1 && length < 1L << 38;
        }

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Wraps a stream. The source's {@code name} and the {@code offset} of the data within it are used in error
     * messages.
     */
    public Decompressor(InputStream in, String name, long offset, Limits limits) throws IOException {
        this.source = new Source(in, offset);
        this.name = name;
        this.limits = limits;
        this.kind = Kind.of(source.start());
    }

    /**
     * Allows threads until {@link #endWholeRead}: xz blocks are decoded in parallel, and other large files one step
     * ahead of the reader.
     *
     * @param size about how many bytes there will be
     */
    public void expectWholeRead(long size) {
        whole = true;
        overlaps = size >= MIN_OVERLAPPED && source.in instanceof ChannelStream;
    }

    /** Stops the thread that decodes ahead. The stream cannot be read further. */
    public void endWholeRead() throws IOException {
        if (ahead != null) ahead.close();
    }

    /** Returns the offset in the source of the next compressed byte. */
    public long offset() {
        return source.offset;
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        try {
            if (decoder == null) {
                decoder = open();
                if (overlaps && !(decoder instanceof XzBlocks)) ahead = ReadAhead.of(decoder, limits);
            }
            int count = (ahead == null ? decoder : ahead).read(bytes, offset, length);
            // GZIPInputStream treats an I/O error between two gzip members as the end of the stream.
            if (source.failure != null) throw source.failure;
            return count;
        } catch (LinkageError e) {
            throw missingLibrary(e);
        } catch (OutOfMemoryError e) {
            // Release the decoder first, because building the message needs memory too.
            endWholeRead();
            decoder = null;
            throw HostFailures.outOfMemory(name, "the " + kind.label() + " decoder", e);
        } catch (RpmHostException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            if (source.failure != null) throw source.failure;
            if (kind == Kind.ZSTD && ZstdNative.isAvailable() && ZstdNative.Calls.isOutOfMemory(e))
                throw new RpmHostException(
                        name + ": the zstd decoder ran out of native memory; give the process more", e);
            if (exceedsMemoryLimit(e))
                throw new RpmLimitException(
                        name,
                        source.offset,
                        "the " + kind.label() + " decoder asks for too much memory",
                        limits.decoderBytes(),
                        "withDecoderBytes");
            boolean truncated = e instanceof EOFException || source.ended;
            throw new RpmFormatException(
                    name,
                    source.offset,
                    "the " + kind.label() + " data is " + (truncated ? "truncated" : "damaged: " + Failures.reason(e)));
        }
    }

    private RpmHostException missingLibrary(LinkageError e) {
        String task = "reading " + kind.label() + " data";
        if (kind == Kind.ZSTD && !ZstdNative.isAvailable()) return ZstdNative.unavailable(name, task);
        if (kind == Kind.BZIP2) return HostFailures.commonsCompress(name, task, e);
        return HostFailures.dependency(
                name, task, kind == Kind.ZSTD ? "com.github.luben:zstd-jni" : "org.tukaani:xz", e);
    }

    private boolean exceedsMemoryLimit(Exception e) {
        return switch (kind) {
            case XZ, LZMA -> Xz.exceedsMemoryLimit(e);
            case ZSTD ->
                ZstdNative.isAvailable()
                        ? ZstdNative.Calls.exceedsMemoryLimit(e)
                        : e instanceof ZstdFallback.WindowLimitException;
            case PLAIN, GZIP, BZIP2 -> false;
        };
    }

    private InputStream open() throws IOException {
        int kibibytes = (int) Math.min(limits.decoderBytes() >> 10, Integer.MAX_VALUE);
        return switch (kind) {
            case PLAIN -> source;
            case GZIP -> new GZIPInputStream(source, BLOCK);
            case BZIP2 -> Bzip2.open(source);
            case XZ ->
                whole && source.in instanceof ChannelStream file
                        ? Xz.openBlocks(source, file, kibibytes, Parallel.threads(limits))
                        : Xz.open(source, kibibytes);
            case LZMA -> Xz.openLzma(source, kibibytes);
            case ZSTD ->
                ZstdNative.isAvailable()
                        ? ZstdNative.Calls.decompress(source, limits.decoderBytes())
                        : ZstdFallback.open(source, name, limits.decoderBytes());
        };
    }

    @Override
    public void close() throws IOException {
        endWholeRead();
        if (decoder != null) decoder.close();
    }

    // Each library is referenced from its own class, so that it is loaded only when its format is used.

    private static final class Bzip2 {
        static InputStream open(InputStream in) throws IOException {
            return new BZip2CompressorInputStream(in, true);
        }
    }

    private static final class Xz {
        /**
         * Reuses dictionaries, because zeroing several megabytes takes longer than decoding a small package. The cache
         * uses soft references and has no other state.
         */
        private static final ArrayCache DICTIONARIES = new BasicArrayCache();

        static InputStream open(InputStream in, int kibibytes) throws IOException {
            return new XZInputStream(in, kibibytes, DICTIONARIES);
        }

        static InputStream openBlocks(InputStream in, ChannelStream file, int kibibytes, int threads)
                throws IOException {
            return XzBlocks.open(file, kibibytes, threads, DICTIONARIES, open(in, kibibytes));
        }

        static boolean exceedsMemoryLimit(Exception e) {
            return e instanceof MemoryLimitException;
        }

        static InputStream openLzma(InputStream in, int kibibytes) throws IOException {
            return new LZMAInputStream(in, kibibytes, DICTIONARIES);
        }
    }

    /** Buffers and counts the compressed bytes without locking, and records whether the source failed or ended. */
    private static final class Source extends InputStream {
        private final InputStream in;
        private final byte[] buffer = new byte[BLOCK];
        private int position;
        private int limit;
        long offset;
        boolean ended;

        @Nullable
        IOException failure;

        Source(InputStream in, long offset) {
            this.in = in;
            this.offset = offset;
        }

        String start() throws IOException {
            limit = in.readNBytes(buffer, 0, LZMA_HEADER);
            return new String(buffer, 0, limit, ISO_8859_1);
        }

        private boolean refill() throws IOException {
            try {
                while (position == limit && !ended) {
                    int count = in.read(buffer);
                    ended = count < 0;
                    position = 0;
                    limit = Math.max(count, 0);
                }
                return !ended;
            } catch (IOException e) {
                failure = e;
                throw e;
            }
        }

        @Override
        public int read() throws IOException {
            if (position == limit && !refill()) return -1;
            offset++;
            return buffer[position++] & 0xff;
        }

        @Override
        public int read(byte[] bytes, int start, int length) throws IOException {
            if (length == 0) return 0;
            if (!refill()) return -1;
            int count = Math.min(length, limit - position);
            System.arraycopy(buffer, position, bytes, start, count);
            position += count;
            offset += count;
            return count;
        }

        /**
         * Returns 1 until the source ends, because GZIPInputStream looks for another gzip member only if this is
         * positive.
         */
        @Override
        public int available() {
            return ended ? 0 : 1;
        }
    }
}
