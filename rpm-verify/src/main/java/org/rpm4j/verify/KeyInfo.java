package org.rpm4j.verify;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The identity of an OpenPGP primary key. A signature made by a subkey is attributed to its primary key. Instances are
 * immutable, and equal if their fingerprints are.
 */
public final class KeyInfo {
    private final String fingerprint;
    private final String keyId;
    private final @Nullable String userId;

    KeyInfo(String fingerprint, String keyId, @Nullable String userId) {
        this.fingerprint = fingerprint;
        this.keyId = keyId;
        this.userId = userId;
    }

    /** Returns the fingerprint in lower-case hexadecimal. Use this, not the key ID, to compare keys. */
    public String fingerprint() {
        return fingerprint;
    }

    /** Returns the 64-bit key ID in lower-case hexadecimal. Different keys can have the same ID. */
    public String keyId() {
        return keyId;
    }

    /**
     * Returns the primary user ID, or empty if there is no unrevoked one with a valid self-signature. The key's creator
     * chose this text, so it does not prove who owns the key.
     */
    public Optional<String> userId() {
        return Optional.ofNullable(userId);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyInfo that && fingerprint.equals(that.fingerprint);
    }

    @Override
    public int hashCode() {
        return fingerprint.hashCode();
    }

    @Override
    public String toString() {
        return userId == null ? fingerprint : userId + " (" + fingerprint + ")";
    }
}
