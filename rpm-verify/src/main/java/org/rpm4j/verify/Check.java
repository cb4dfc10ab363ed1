package org.rpm4j.verify;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The result of checking one digest or signature, as listed by {@link Verification#checks()}. Immutable. */
public final class Check {
    /** The possible results of a check. */
    public enum Outcome {
        /** The digest matches, or the signature is valid and the policy accepts it. */
        MATCHED,
        /** The digest or signature is wrong or malformed. */
        MISMATCHED,
        /** The check was not needed or not requested, or its version or algorithm is not supported. */
        NOT_CHECKED,
        /** The signing key is not in the keyring, or is a subkey without a valid binding signature. */
        UNKNOWN_KEY,
        /** The signing key is in the keyring, but the policy rejects the signature. */
        UNTRUSTED
    }

    /** The bytes that a check covers. */
    public enum Scope {
        /** The main header. */
        HEADER("header"),
        /** The payload as it is stored, or the data of a detached signature. */
        PAYLOAD("payload"),
        /** The payload after decompression. */
        UNCOMPRESSED_PAYLOAD("uncompressed payload"),
        /** The main header and the stored payload. */
        HEADER_AND_PAYLOAD("header and payload");

        private final String label;

        Scope(String label) {
            this.label = label;
        }
    }

    private final boolean signature;
    private final Scope scope;
    private final String algorithm;
    private final Outcome outcome;
    private final String detail;
    private final @Nullable KeyInfo signer;

    final SkipCause skipCause;

    /** The reason that a check could not be performed, in the cases where it affects the overall status. */
    enum SkipCause {
        NONE,
        MALFORMED,
        MISSING_ALGORITHM
    }

    static Check unavailable(boolean signature, Scope scope, String algorithm, String why) {
        return new Check(signature, scope, algorithm, Outcome.NOT_CHECKED, why, null, SkipCause.MISSING_ALGORITHM);
    }

    static Check malformed(Scope scope, String algorithm, String why) {
        return new Check(true, scope, algorithm, Outcome.MISMATCHED, why, null, SkipCause.MALFORMED);
    }

    Check(boolean signature, Scope scope, String algorithm, Outcome outcome, String detail, @Nullable KeyInfo signer) {
        this(signature, scope, algorithm, outcome, detail, signer, SkipCause.NONE);
    }

    private Check(
            boolean signature,
            Scope scope,
            String algorithm,
            Outcome outcome,
            String detail,
            @Nullable KeyInfo signer,
            SkipCause skipCause) {
        this.skipCause = skipCause;
        this.signature = signature;
        this.scope = scope;
        this.algorithm = algorithm;
        this.outcome = outcome;
        this.detail = detail;
        this.signer = signer;
    }

    /** Returns true for a signature check and false for a digest check. */
    public boolean isSignature() {
        return signature;
    }

    /** Returns the part of the package that the check covers. */
    public Scope scope() {
        return scope;
    }

    /** Returns the algorithm, such as {@code SHA-256} or {@code RSA/SHA-256}. */
    public String algorithm() {
        return algorithm;
    }

    /** Returns a human-readable name, such as {@code header SHA-256 digest}. */
    public String name() {
        return scope.label + " " + algorithm + (signature ? " signature" : " digest");
    }

    /** Returns the result of this check. */
    public Outcome outcome() {
        return outcome;
    }

    /**
     * Returns why the check did not pass, including how to relax the policy where that is possible. Empty if the
     * outcome is {@link Outcome#MATCHED}.
     */
    public Optional<String> reason() {
        return detail.isEmpty() ? Optional.empty() : Optional.of(detail);
    }

    /**
     * Returns the signing key, if it is in the keyring and the signature is cryptographically valid. The policy may
     * still have rejected the signature, so check {@link #outcome()} too.
     */
    public Optional<KeyInfo> signer() {
        return Optional.ofNullable(signer);
    }

    @Override
    public String toString() {
        return name() + ": " + (detail.isEmpty() ? "matched" : detail);
    }
}
