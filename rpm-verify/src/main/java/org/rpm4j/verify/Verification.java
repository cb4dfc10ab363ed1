package org.rpm4j.verify;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;

/** The verdict on one file, with each check that led to it. Immutable. */
public final class Verification {
    private final String location;
    private final Status status;
    private final String reason;
    private final @Nullable KeyInfo signer;
    private final List<Check> checks;

    private final @Nullable IOException error;

    Verification(String location, Status status, String reason, @Nullable KeyInfo signer, List<Check> checks) {
        this(location, status, reason, signer, checks, null);
    }

    Verification(String location, String reason, IOException error) {
        this(
                location,
                error instanceof RpmHostException ? Status.UNTRUSTED : Status.CORRUPT,
                reason,
                null,
                List.of(),
                error);
    }

    private Verification(
            String location,
            Status status,
            String reason,
            @Nullable KeyInfo signer,
            List<Check> checks,
            @Nullable IOException error) {
        this.error = error;
        this.location = location;
        this.status = status;
        this.reason = reason;
        this.signer = signer;
        this.checks = List.copyOf(checks);
    }

    Verification withReason(String other) {
        return new Verification(location, status, other, signer, checks, error);
    }

    /** Returns the path, URL or name of the file. */
    public String location() {
        return location;
    }

    /** Returns the verdict. */
    public Status status() {
        return status;
    }

    /** Returns whether the status is {@link Status#VERIFIED}. */
    public boolean isVerified() {
        return status == Status.VERIFIED;
    }

    /** Returns why the status is neither {@code VERIFIED} nor {@code INTACT}, and what would change that. */
    public Optional<String> reason() {
        return reason.isEmpty() ? Optional.empty() : Optional.of(reason);
    }

    /** Returns the key whose signature made the file {@code VERIFIED}; empty for any other status. */
    public Optional<KeyInfo> signer() {
        return Optional.ofNullable(signer);
    }

    /** Returns every digest and signature that the file holds; none if it could not be read. */
    public List<Check> checks() {
        return checks;
    }

    /**
     * Returns the error that kept a file from being checked: an {@link RpmFormatException} if it is malformed, the
     * subclass {@link RpmLimitException} if it is past a limit, an {@link RpmHostException} if the JVM or the machine
     * failed, and any other if it could not be read. The last two say nothing of its bytes. It is empty where a digest
     * or signature is wrong.
     */
    public Optional<IOException> error() {
        return Optional.ofNullable(error);
    }

    /**
     * Returns one line with the file, the status, and the signer or the reason. A file that could not be read, or is
     * past a limit, is shown as "not checked".
     */
    @Override
    public String toString() {
        boolean judged =
                error == null || (error instanceof RpmFormatException && !(error instanceof RpmLimitException));
        String verdict = location + ": "
                + (judged ? status.name().toLowerCase(Locale.ROOT).replace('_', '-') : "not checked");
        return verdict + (signer != null ? ", signed by " + signer : reason.isEmpty() ? "" : ": " + reason);
    }
}
