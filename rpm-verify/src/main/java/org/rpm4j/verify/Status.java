package org.rpm4j.verify;

/** The verdict on a package. */
public enum Status {
    /** Every digest holds, and a trusted signature covers header and payload. */
    VERIFIED,
    /** Every digest holds; the caller asked for digests only. */
    INTACT,
    /** Every digest holds; there is no signature. */
    UNSIGNED,
    /** Every digest holds; no signature is by a key in the keyring. */
    UNKNOWN_KEY,
    /**
     * Nothing is wrong, but the proof is not enough: a weak algorithm, an expired or revoked key, or a part left
     * uncovered. In {@link RpmVerifier#verifyAll}, also a file that the host failed to check; see
     * {@link Verification#error()}.
     */
    UNTRUSTED,
    /**
     * A digest or a signature is wrong, or the file is malformed. {@link Verification#error()} tells a file that was
     * past a limit or unreadable.
     */
    CORRUPT
}
