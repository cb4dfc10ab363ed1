package org.rpm4j.metadata;

import java.time.Instant;
import java.util.Optional;
import org.rpm4j.internal.format.SignatureFields;

/**
 * The metadata of one OpenPGP signature of a package: its key, its algorithms and its creation time. Use it to find out
 * which key a package needs. Nothing here is verified, and whoever made the package chose these values;
 * {@code RpmVerifier} in rpm-verify checks them. Immutable.
 *
 * @since 1.2
 */
public final class PackageSignature {
    private final SignatureFields packet;
    private final boolean coversPayload;

    PackageSignature(SignatureFields packet, boolean coversPayload) {
        this.packet = packet;
        this.coversPayload = coversPayload;
    }

    /**
     * Returns the OpenPGP version of the signature: 3, 4 or 6. For a version that rpm4j does not know, no other field
     * is parsed.
     */
    public int version() {
        return packet.version();
    }

    /**
     * Returns the 64-bit id of the signing key, as 16 lower-case hexadecimal digits. If a subkey made the signature,
     * this is the subkey's id.
     */
    public Optional<String> keyId() {
        return packet.keyId();
    }

    /**
     * Returns the fingerprint of the signing key or subkey in lower-case hexadecimal. Older signatures have only the
     * key id.
     */
    public Optional<String> fingerprint() {
        return packet.fingerprint();
    }

    /**
     * Returns the public-key algorithm, such as {@code RSA}, {@code EdDSA} or {@code ML-DSA-87+Ed448}; empty if rpm4j
     * does not know it.
     */
    public Optional<String> keyAlgorithm() {
        return packet.keyAlgorithm();
    }

    /** Returns the hash algorithm under the JDK's name, such as {@code SHA-256}; empty if rpm4j does not know it. */
    public Optional<String> hashAlgorithm() {
        return packet.hashAlgorithm();
    }

    /** Returns when the signature was made, by the signer's clock. */
    public Optional<Instant> time() {
        return packet.time();
    }

    /**
     * Returns whether this is a legacy signature of the header and payload together. Other signatures cover only the
     * header, which holds a digest of the payload.
     */
    public boolean coversPayload() {
        return coversPayload;
    }

    @Override
    public String toString() {
        return keyAlgorithm().orElse("unknown") + "/" + hashAlgorithm().orElse("unknown") + " signature of the header"
                + (coversPayload ? " and payload" : "")
                + keyId().map(id -> " by key " + id).orElse("")
                + time().map(time -> " at " + time).orElse("");
    }
}
