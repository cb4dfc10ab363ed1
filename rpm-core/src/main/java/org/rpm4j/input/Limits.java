package org.rpm4j.input;

import java.time.Duration;

/**
 * Bounds on what untrusted input may cost. The defaults lie well above real use. Input past a bound is refused with
 * {@link RpmLimitException} before the memory is allocated.
 *
 * <p>Immutable. Each {@code with} method returns a copy, and throws {@link IllegalArgumentException} unless its
 * argument is positive.
 */
public final class Limits {
    private static final int HEADER = 0;
    private static final int DOWNLOAD = 1;
    private static final int STALL = 2;
    private static final int TRANSFER = 3;
    private static final int PAYLOAD = 4;
    private static final int FILE = 5;
    private static final int DECODER = 6;
    private static final int METADATA = 7;
    private static final int RATIO = 8;
    private static final int CONFLICTS = 9;
    private static final Limits DEFAULTS = new Limits(
            new long[] {64L << 20, 16L << 30, 30_000, 3_600_000, 64L << 30, 64L << 20, 128L << 20, 16L << 30, 250, 5000
            });

    private final long[] values;

    private Limits(long[] values) {
        this.values = values;
    }

    /** Returns the default limits. */
    public static Limits defaults() {
        return DEFAULTS;
    }

    /** Returns the most bytes that the two headers of a package may take together; 64 MiB by default. */
    public long headerBytes() {
        return values[HEADER];
    }

    /** Sets {@link #headerBytes()}. */
    public Limits withHeaderBytes(long bytes) {
        return with(HEADER, bytes);
    }

    /** Returns the most bytes that the files of one package may take together, unpacked; 64 GiB by default. */
    public long payloadBytes() {
        return values[PAYLOAD];
    }

    /** Sets {@link #payloadBytes()}. */
    public Limits withPayloadBytes(long bytes) {
        return with(PAYLOAD, bytes);
    }

    /** Returns the size of the largest file that is read whole into memory; 64 MiB by default. Streaming has no such bound. */
    public long fileBytes() {
        return values[FILE];
    }

    /** Sets {@link #fileBytes()}. */
    public Limits withFileBytes(long bytes) {
        return with(FILE, bytes);
    }

    /** Returns the most memory that an xz, lzma or zstd decoder may take; 128 MiB by default. */
    public long decoderBytes() {
        return values[DECODER];
    }

    /** Sets {@link #decoderBytes()}. */
    public Limits withDecoderBytes(long bytes) {
        return with(DECODER, bytes);
    }

    /** Returns the most bytes that one download may bring; 16 GiB by default. */
    public long downloadBytes() {
        return values[DOWNLOAD];
    }

    /** Sets {@link #downloadBytes()}. */
    public Limits withDownloadBytes(long bytes) {
        return with(DOWNLOAD, bytes);
    }

    /** Returns how long a server may take to connect, or stay silent; 30 seconds by default. */
    public Duration stallTimeout() {
        return Duration.ofMillis(values[STALL]);
    }

    /** Sets {@link #stallTimeout()}. */
    public Limits withStallTimeout(Duration timeout) {
        return with(STALL, timeout.toMillis());
    }

    /** Returns how long one download may take in all; an hour by default. */
    public Duration downloadTimeout() {
        return Duration.ofMillis(values[TRANSFER]);
    }

    /** Sets {@link #downloadTimeout()}. */
    public Limits withDownloadTimeout(Duration timeout) {
        return with(TRANSFER, timeout.toMillis());
    }

    /** Returns the most bytes that one file of repository metadata may have, uncompressed; 16 GiB by default. */
    public long metadataBytes() {
        return values[METADATA];
    }

    /** Sets {@link #metadataBytes()}. */
    public Limits withMetadataBytes(long bytes) {
        return with(METADATA, bytes);
    }

    /** Returns how many times its stored size repository metadata may grow, after its first 16 MiB; 250 by default. */
    public long metadataRatio() {
        return values[RATIO];
    }

    /** Sets {@link #metadataRatio()}. */
    public Limits withMetadataRatio(long ratio) {
        return with(RATIO, ratio);
    }

    /** Returns how many dead ends the SAT solver may meet in one request; 5,000 by default. Unlike a time-out, it gives the same answer on every run. */
    public long solverConflicts() {
        return values[CONFLICTS];
    }

    /** Sets {@link #solverConflicts()}. */
    public Limits withSolverConflicts(long conflicts) {
        return with(CONFLICTS, conflicts);
    }

    private Limits with(int which, long value) {
        if (value <= 0) throw new IllegalArgumentException("a limit must be positive, not " + value);
        long[] changed = values.clone();
        changed[which] = value;
        return new Limits(changed);
    }
}
