package org.rpm4j.verify;

/** The overall result of verifying a package or a detached signature. */
public enum Status {
    /** All checked digests match, and a trusted signature covers both the header and the payload. */
    VERIFIED,
    /**
     * All checked digests match. Signatures were not checked, because the verifier is
     * {@link RpmVerifier#digestsOnly()}.
     */
    INTACT,
    /** All checked digests match, but the package has no signature. */
    UNSIGNED,
    /** No digest or signature is known to be wrong, but no signature was made by a key in the keyring. */
    UNKNOWN_KEY,
    /**
     * No corruption was found, but the package cannot be trusted: an algorithm is weak, a key is expired or revoked, or
     * part of the package is not covered. {@link RpmVerifier#verifyAll} also uses this status when a problem with the
     * JVM or machine prevented the check; see {@link Verification#error()}.
     */
    UNTRUSTED,
    /**
     * A digest or signature does not match, or the file is malformed. A file that exceeds a limit or is unreadable can
     * get this status too; {@link Verification#error()} distinguishes those cases.
     */
    CORRUPT
}
