package org.rpm4j.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when an HTTP request fails: the server returned an error status or could not be reached, or the connection was
 * lost. The requested file itself may be valid.
 *
 * @since 1.2
 */
public final class RpmHttpException extends IOException {
    private static final long serialVersionUID = 1;
    private static final int NO_STATUS = -1;

    private final String url;
    private final int status;
    private final Duration retryAfter;

    /**
     * Creates the exception for a response with an error status.
     *
     * @param url the URL without its credentials and query
     * @param retryAfter the delay in the {@code Retry-After} header; zero if there was none
     */
    public RpmHttpException(String message, String url, int status, Duration retryAfter) {
        super(message);
        this.url = requireNonNull(url);
        this.status = status;
        this.retryAfter = requireNonNull(retryAfter);
    }

    /**
     * Creates the exception for a request that got no complete response.
     *
     * @param url the URL without its credentials and query
     */
    public RpmHttpException(String message, String url, @Nullable Throwable cause) {
        super(message, cause);
        this.url = requireNonNull(url);
        this.status = NO_STATUS;
        this.retryAfter = Duration.ZERO;
    }

    /** Returns the requested URL without its user, password and query, so that it is safe to log. */
    public String url() {
        return url;
    }

    /** Returns the HTTP status, such as 404. It is empty if the connection failed, timed out or was lost. */
    public OptionalInt status() {
        return status == NO_STATUS ? OptionalInt.empty() : OptionalInt.of(status);
    }

    /** Returns how long the server asked the client to wait, in a {@code Retry-After} header. */
    public Optional<Duration> retryAfter() {
        return retryAfter.isZero() ? Optional.empty() : Optional.of(retryAfter);
    }
}
