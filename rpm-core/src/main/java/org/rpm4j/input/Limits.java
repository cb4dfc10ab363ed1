package org.rpm4j.input;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Limits on the memory, disk space and time that untrusted input may consume, and on the threads that a call may use.
 * The defaults are well above what real packages need. Input that exceeds a size limit is rejected with
 * {@link RpmLimitException} before the memory is allocated.
 *
 * <pre>{@code
 * Limits limits = Limits.defaults().withPayloadBytes(1L << 30).withStallTimeout(Duration.ofSeconds(10));
 * }</pre>
 *
 * <p>Immutable and thread-safe. Each {@code with} method returns a copy, so use its result. It throws
 * {@link IllegalArgumentException} unless its argument is positive.
 */
public final class Limits {
    private static final Limits DEFAULTS = new Limits(new EnumMap<>(Bound.class));

    private final Map<Bound, Long> overrides;

    private enum Bound {
        HEADER_BYTES(64L << 20),
        DOWNLOAD_BYTES(16L << 30),
        STALL_MILLIS(30_000),
        DOWNLOAD_MILLIS(3_600_000),
        PAYLOAD_BYTES(64L << 30),
        FILE_BYTES(64L << 20),
        DECODER_BYTES(128L << 20),
        METADATA_BYTES(16L << 30),
        METADATA_RATIO(250),
        SOLVER_CONFLICTS(5000),
        THREADS(Integer.MAX_VALUE);

        final long defaultValue;

        Bound(long defaultValue) {
            this.defaultValue = defaultValue;
        }
    }

    private Limits(Map<Bound, Long> overrides) {
        this.overrides = overrides;
    }

    /** Returns the default limits. */
    public static Limits defaults() {
        return DEFAULTS;
    }

    /** Returns the maximum combined size of a package's two headers in bytes; 64 MiB by default. */
    public long headerBytes() {
        return get(Bound.HEADER_BYTES);
    }

    /** Returns a copy with the given maximum combined size of a package's two headers. The default is 64 MiB. */
    public Limits withHeaderBytes(long bytes) {
        return with(Bound.HEADER_BYTES, bytes);
    }

    /** Returns the maximum total uncompressed size of one package's files in bytes; 64 GiB by default. */
    public long payloadBytes() {
        return get(Bound.PAYLOAD_BYTES);
    }

    /** Returns a copy with the given maximum total uncompressed size of one package's files. The default is 64 GiB. */
    public Limits withPayloadBytes(long bytes) {
        return with(Bound.PAYLOAD_BYTES, bytes);
    }

    /**
     * Returns the maximum size in bytes of a file that is read into memory; 64 MiB by default. It does not apply to
     * streaming.
     */
    public long fileBytes() {
        return get(Bound.FILE_BYTES);
    }

    /** Returns a copy with the given maximum size of a file that is read into memory. The default is 64 MiB. */
    public Limits withFileBytes(long bytes) {
        return with(Bound.FILE_BYTES, bytes);
    }

    /** Returns the maximum memory of an xz, lzma or zstd decoder in bytes; 128 MiB by default. */
    public long decoderBytes() {
        return get(Bound.DECODER_BYTES);
    }

    /** Returns a copy with the given maximum memory of an xz, lzma or zstd decoder. The default is 128 MiB. */
    public Limits withDecoderBytes(long bytes) {
        return with(Bound.DECODER_BYTES, bytes);
    }

    /** Returns the maximum size of one download in bytes; 16 GiB by default. */
    public long downloadBytes() {
        return get(Bound.DOWNLOAD_BYTES);
    }

    /** Returns a copy with the given maximum size of one download. The default is 16 GiB. */
    public Limits withDownloadBytes(long bytes) {
        return with(Bound.DOWNLOAD_BYTES, bytes);
    }

    /** Returns the connect and read timeout of HTTP requests; 30 seconds by default. */
    public Duration stallTimeout() {
        return Duration.ofMillis(get(Bound.STALL_MILLIS));
    }

    /** Returns a copy with the given connect and read timeout for HTTP requests. The default is 30 seconds. */
    public Limits withStallTimeout(Duration timeout) {
        return with(Bound.STALL_MILLIS, timeout.toMillis());
    }

    /** Returns the timeout for a whole download; one hour by default. */
    public Duration downloadTimeout() {
        return Duration.ofMillis(get(Bound.DOWNLOAD_MILLIS));
    }

    /** Returns a copy with the given timeout for a whole download. The default is one hour. */
    public Limits withDownloadTimeout(Duration timeout) {
        return with(Bound.DOWNLOAD_MILLIS, timeout.toMillis());
    }

    /** Returns the maximum uncompressed size of one repository metadata file in bytes; 16 GiB by default. */
    public long metadataBytes() {
        return get(Bound.METADATA_BYTES);
    }

    /**
     * Returns a copy with the given maximum uncompressed size of one repository metadata file. The default is 16 GiB.
     */
    public Limits withMetadataBytes(long bytes) {
        return with(Bound.METADATA_BYTES, bytes);
    }

    /**
     * Returns the maximum compression ratio of repository metadata, which guards against decompression bombs; 250 by
     * default. It applies after the first 16 MiB.
     */
    public long metadataRatio() {
        return get(Bound.METADATA_RATIO);
    }

    /**
     * Returns a copy with the given maximum ratio of uncompressed to compressed size for repository metadata. The
     * default is 250.
     */
    public Limits withMetadataRatio(long ratio) {
        return with(Bound.METADATA_RATIO, ratio);
    }

    /**
     * Returns the maximum number of conflicts that the SAT solver may encounter in one request; 5,000 by default.
     * Unlike a timeout, this limit gives the same result on every run.
     */
    public long solverConflicts() {
        return get(Bound.SOLVER_CONFLICTS);
    }

    /** Returns a copy with the given maximum number of SAT solver conflicts for one request. The default is 5,000. */
    public Limits withSolverConflicts(long conflicts) {
        return with(Bound.SOLVER_CONFLICTS, conflicts);
    }

    /**
     * Returns the maximum number of threads that may work on one call, the calling thread included. By default there is
     * no limit, and a call uses about one thread for each processor.
     *
     * @since 1.2
     */
    public OptionalInt threads() {
        return overrides.containsKey(Bound.THREADS) ? OptionalInt.of((int) get(Bound.THREADS)) : OptionalInt.empty();
    }

    /**
     * Returns a copy that limits the threads of each call: directory scans, verifying, extracting, xz decoding,
     * compressing, loading metadata, build orders and downloads. With a limit of 1, all work runs on the calling thread
     * and no thread is started.
     *
     * @param threads the maximum number of threads that may work on one call, the calling thread included
     * @since 1.2
     */
    public Limits withThreads(int threads) {
        return with(Bound.THREADS, threads);
    }

    private long get(Bound bound) {
        return overrides.getOrDefault(bound, bound.defaultValue);
    }

    private Limits with(Bound bound, long value) {
        if (value <= 0) throw new IllegalArgumentException("a limit must be positive, not " + value);
        Map<Bound, Long> copy = new EnumMap<>(overrides);
        copy.put(bound, value);
        return new Limits(copy);
    }
}
