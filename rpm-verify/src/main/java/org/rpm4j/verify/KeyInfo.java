package org.rpm4j.verify;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The identity of an OpenPGP primary key. A signature by a subkey is credited to its primary key. Immutable. */
public final class KeyInfo {
    private final String fingerprint;
    private final String keyId;
    private final @Nullable String userId;

    KeyInfo(String fingerprint, String keyId, @Nullable String userId) {
        this.fingerprint = fingerprint;
        this.keyId = keyId;
        this.userId = userId;
    }

    /** Returns the fingerprint in lower-case hexadecimal. Compare keys by this. */
    public String fingerprint() {
        return fingerprint;
    }

    /** Returns the 64-bit key id in lower-case hexadecimal. Different keys can share one. */
    public String keyId() {
        return keyId;
    }

    /** Returns the primary user id among those that the key has signed. Whoever made the key chose this text. */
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
