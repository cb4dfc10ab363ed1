package org.rpm4j.verify;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;

/**
 * The rules by which an {@link RpmVerifier} accepts signatures, and the limits within which it reads packages.
 *
 * <p>Policies are immutable and thread-safe. Each {@code with} and {@code allowing} method returns a copy, so use the
 * returned value.
 */
public final class VerifyPolicy {
    enum Option {
        WEAK,
        EXPIRED,
        REVOKED,
        DECOMPRESS
    }

    private final Set<Option> options;
    final @Nullable Instant time;
    final Limits limits;

    private VerifyPolicy(Set<Option> options, @Nullable Instant time, Limits limits) {
        this.options = options;
        this.time = time;
        this.limits = requireNonNull(limits);
    }

    /**
     * Returns the default policy. It rejects signatures that use MD5 or SHA-1, RSA and DSA keys under 2,048 bits, keys
     * that had expired at the time of signing, signatures that have expired by now, and revoked keys.
     */
    public static VerifyPolicy defaults() {
        return new VerifyPolicy(Set.of(), null, Limits.defaults());
    }

    /**
     * Returns a policy that also accepts the weak algorithms of old distributions: MD5, SHA-1 and short keys. Expired
     * and revoked keys are treated as in {@link #defaults()}.
     */
    public static VerifyPolicy legacy() {
        return defaults().with(Option.WEAK);
    }

    /** Returns a copy that accepts expired signatures and signatures by expired keys. */
    public VerifyPolicy allowingExpired() {
        return with(Option.EXPIRED);
    }

    /**
     * Returns a copy that accepts signatures by revoked keys. Anyone who has stolen such a key can then sign packages
     * that verify.
     */
    public VerifyPolicy allowingRevoked() {
        return with(Option.REVOKED);
    }

    /**
     * Returns a copy that also decompresses the payload and checks its uncompressed digests, which rpm never does. The
     * stored and the uncompressed digests must then both match.
     */
    public VerifyPolicy withUncompressedDigests() {
        return with(Option.DECOMPRESS);
    }

    /**
     * Returns a copy that evaluates the expiry of signatures and keys at the given time. A key must also have been
     * valid at the time of signing.
     */
    public VerifyPolicy withTime(Instant time) {
        return new VerifyPolicy(options, requireNonNull(time), limits);
    }

    /**
     * Returns a copy that reads packages within the given limits. They also set the {@linkplain Limits#withThreads
     * number of threads} for {@link RpmVerifier#verifyAll}.
     */
    public VerifyPolicy withLimits(Limits limits) {
        return new VerifyPolicy(options, time, limits);
    }

    boolean has(Option which) {
        return options.contains(which);
    }

    private VerifyPolicy with(Option which) {
        Set<Option> more = EnumSet.of(which);
        more.addAll(options);
        return new VerifyPolicy(more, time, limits);
    }
}
