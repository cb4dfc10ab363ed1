package org.rpm4j.input;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Bounds on what untrusted input may cost, and on the threads that a call may use. The defaults lie well above real
 * use. Input past a bound is refused with {@link RpmLimitException} before the memory is allocated.
 *
 * <p>Immutable. Each {@code with} method returns a copy, and throws {@link IllegalArgumentException} unless its
 * argument is positive.
 */
public final class Limits {
    private static final Limits DEFAULTS = new Limits(new EnumMap<>(Bound.class));

    private final Map<Bound, Long> changed;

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

        final long usual;

        Bound(long usual) {
            this.usual = usual;
        }
    }

    private Limits(Map<Bound, Long> changed) {
        this.changed = changed;
    }

    /** Returns the default limits. */
    public static Limits defaults() {
        return DEFAULTS;
    }

    /** Returns the most bytes that the two headers of a package may take together; 64 MiB by default. */
    public long headerBytes() {
        return get(Bound.HEADER_BYTES);
    }

    /** Sets {@link #headerBytes()}. */
    public Limits withHeaderBytes(long bytes) {
        return with(Bound.HEADER_BYTES, bytes);
    }

    /** Returns the most bytes that the files of one package may take together, unpacked; 64 GiB by default. */
    public long payloadBytes() {
        return get(Bound.PAYLOAD_BYTES);
    }

    /** Sets {@link #payloadBytes()}. */
    public Limits withPayloadBytes(long bytes) {
        return with(Bound.PAYLOAD_BYTES, bytes);
    }

    /**
     * Returns the size of the largest file that is read whole into memory; 64 MiB by default. Streaming has no such
     * bound.
     */
    public long fileBytes() {
        return get(Bound.FILE_BYTES);
    }

    /** Sets {@link #fileBytes()}. */
    public Limits withFileBytes(long bytes) {
        return with(Bound.FILE_BYTES, bytes);
    }

    /** Returns the most memory that an xz, lzma or zstd decoder may take; 128 MiB by default. */
    public long decoderBytes() {
        return get(Bound.DECODER_BYTES);
    }

    /** Sets {@link #decoderBytes()}. */
    public Limits withDecoderBytes(long bytes) {
        return with(Bound.DECODER_BYTES, bytes);
    }

    /** Returns the most bytes that one download may bring; 16 GiB by default. */
    public long downloadBytes() {
        return get(Bound.DOWNLOAD_BYTES);
    }

    /** Sets {@link #downloadBytes()}. */
    public Limits withDownloadBytes(long bytes) {
        return with(Bound.DOWNLOAD_BYTES, bytes);
    }

    /** Returns how long a server may take to connect, or stay silent; 30 seconds by default. */
    public Duration stallTimeout() {
        return Duration.ofMillis(get(Bound.STALL_MILLIS));
    }

    /** Sets {@link #stallTimeout()}. */
    public Limits withStallTimeout(Duration timeout) {
        return with(Bound.STALL_MILLIS, timeout.toMillis());
    }

    /** Returns how long one download may take in all; an hour by default. */
    public Duration downloadTimeout() {
        return Duration.ofMillis(get(Bound.DOWNLOAD_MILLIS));
    }

    /** Sets {@link #downloadTimeout()}. */
    public Limits withDownloadTimeout(Duration timeout) {
        return with(Bound.DOWNLOAD_MILLIS, timeout.toMillis());
    }

    /** Returns the most bytes that one file of repository metadata may have, uncompressed; 16 GiB by default. */
    public long metadataBytes() {
        return get(Bound.METADATA_BYTES);
    }

    /** Sets {@link #metadataBytes()}. */
    public Limits withMetadataBytes(long bytes) {
        return with(Bound.METADATA_BYTES, bytes);
    }

    /** Returns how many times its stored size repository metadata may grow, after its first 16 MiB; 250 by default. */
    public long metadataRatio() {
        return get(Bound.METADATA_RATIO);
    }

    /** Sets {@link #metadataRatio()}. */
    public Limits withMetadataRatio(long ratio) {
        return with(Bound.METADATA_RATIO, ratio);
    }

    /**
     * Returns how many dead ends the SAT solver may meet in one request; 5,000 by default. Unlike a time-out, it gives
     * the same answer on every run.
     */
    public long solverConflicts() {
        return get(Bound.SOLVER_CONFLICTS);
    }

    /** Sets {@link #solverConflicts()}. */
    public Limits withSolverConflicts(long conflicts) {
        return with(Bound.SOLVER_CONFLICTS, conflicts);
    }

    /**
     * Returns the most threads that may work on one call, the calling thread included. By default there is no limit,
     * and a call uses about one thread for each processor.
     *
     * @since 1.2
     */
    public OptionalInt threads() {
        return changed.containsKey(Bound.THREADS) ? OptionalInt.of((int) get(Bound.THREADS)) : OptionalInt.empty();
    }

    /**
     * Returns a copy that limits the threads of each call: directory scans, verifying, extracting, xz decoding,
     * compressing, loading metadata, build orders and downloads. With a limit of 1, all work runs on the calling thread
     * and no thread is started.
     *
     * @param threads the most threads that may work on one call, the calling thread included
     * @since 1.2
     */
    public Limits withThreads(int threads) {
        return with(Bound.THREADS, threads);
    }

    private long get(Bound bound) {
        return changed.getOrDefault(bound, bound.usual);
    }

    private Limits with(Bound bound, long value) {
        if (value <= 0) throw new IllegalArgumentException("a limit must be positive, not " + value);
        Map<Bound, Long> copy = new EnumMap<>(changed);
        copy.put(bound, value);
        return new Limits(copy);
    }
}
