package org.rpm4j.verify;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;

/** What counts as enough proof. Immutable; each {@code with} and {@code allowing} method returns a copy. */
public final class VerifyPolicy {
    enum Switch {
        WEAK,
        EXPIRED,
        REVOKED,
        DECOMPRESS
    }

    private final Set<Switch> switches;
    final @Nullable Instant time;
    final Limits limits;

    private VerifyPolicy(Set<Switch> switches, @Nullable Instant time, Limits limits) {
        this.switches = switches;
        this.time = time;
        this.limits = requireNonNull(limits);
    }

    /**
     * Returns the default policy. It refuses signatures with MD5, SHA-1, or an RSA or DSA key under 2,048 bits, keys
     * that had expired when they signed, signatures that have expired by now, and revoked keys.
     */
    public static VerifyPolicy defaults() {
        return new VerifyPolicy(Set.of(), null, Limits.defaults());
    }

    /** Returns the default policy, but accepting the weak algorithms of old distributions. */
    public static VerifyPolicy legacy() {
        return defaults().with(Switch.WEAK);
    }

    /** Accepts signatures by keys that have expired, and signatures that have. */
    public VerifyPolicy allowingExpired() {
        return with(Switch.EXPIRED);
    }

    /** Accepts signatures by revoked keys. Whoever stole such a key can still sign with it. */
    public VerifyPolicy allowingRevoked() {
        return with(Switch.REVOKED);
    }

    /**
     * Also decompresses the payload and checks the digests of that form, which rpm never does. Both forms must then
     * match.
     */
    public VerifyPolicy withUncompressedDigests() {
        return with(Switch.DECOMPRESS);
    }

    /** Judges the expiry of signatures and keys at the given time. A key must also have been valid when it signed. */
    public VerifyPolicy withTime(Instant time) {
        return new VerifyPolicy(switches, requireNonNull(time), limits);
    }

    /**
     * Sets the limits under which the verifier reads packages, and the {@linkplain Limits#withThreads threads} of
     * {@link RpmVerifier#verifyAll}.
     */
    public VerifyPolicy withLimits(Limits limits) {
        return new VerifyPolicy(switches, time, limits);
    }

    boolean has(Switch which) {
        return switches.contains(which);
    }

    private VerifyPolicy with(Switch which) {
        Set<Switch> more = EnumSet.of(which);
        more.addAll(switches);
        return new VerifyPolicy(more, time, limits);
    }
}
