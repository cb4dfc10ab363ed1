package org.rpm4j.verify;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmLimitException;

/** The result of verifying one file: the overall {@link Status} and the individual checks behind it. Immutable. */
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

    /** Returns the overall status. */
    public Status status() {
        return status;
    }

    /**
     * Returns whether the status is {@link Status#VERIFIED}. This is always false for
     * {@link RpmVerifier#digestsOnly()}, whose best status is {@link Status#INTACT}.
     */
    public boolean isVerified() {
        return status == Status.VERIFIED;
    }

    /**
     * Returns why verification failed, with the remedy if there is one. Empty if the status is {@code VERIFIED} or
     * {@code INTACT}.
     */
    public Optional<String> reason() {
        return reason.isEmpty() ? Optional.empty() : Optional.of(reason);
    }

    /** Returns the key whose signature made the file {@code VERIFIED}; empty for any other status. */
    public Optional<KeyInfo> signer() {
        return Optional.ofNullable(signer);
    }

    /** Returns a check for each digest and signature in the file, or an empty list if the file could not be read. */
    public List<Check> checks() {
        return checks;
    }

    /**
     * Returns the error that prevented the file from being checked. It is empty if the checks ran, even if a digest or
     * signature did not match.
     *
     * <ul>
     *   <li>{@link RpmFormatException}: the file is malformed.
     *   <li>{@link RpmLimitException}, a subclass of that: the file exceeds a limit.
     *   <li>{@link RpmHostException}: the JVM or the machine failed. The file may be valid.
     *   <li>Any other exception: the file could not be read. It may be valid.
     * </ul>
     */
    public Optional<IOException> error() {
        return Optional.ofNullable(error);
    }

    /**
     * Returns one line with the file, the status, and the signer or the reason. A file that could not be read or
     * exceeds a limit is shown as "not checked".
     */
    @Override
    public String toString() {
        boolean checked =
                error == null || (error instanceof RpmFormatException && !(error instanceof RpmLimitException));
        String verdict = location + ": "
                + (checked ? status.name().toLowerCase(Locale.ROOT).replace('_', '-') : "not checked");
        return verdict + (signer != null ? ", signed by " + signer : reason.isEmpty() ? "" : ": " + reason);
    }
}
