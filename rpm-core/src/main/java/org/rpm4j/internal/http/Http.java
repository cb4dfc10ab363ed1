package org.rpm4j.internal.http;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;

/**
 * Immutable HTTP client settings, with the retry logic for transient failures.
 *
 * @param proxy the proxy, or null to use the JVM's proxy settings
 * @param attempts the maximum number of attempts, including the first
 */
public record Http(Limits limits, @Nullable ProxyServer proxy, Tls tls, int attempts) {
    private static final long PAUSE_MILLIS = 200;
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(2);

    /** An operation that can be retried. */
    @FunctionalInterface
    public interface Attempt<T> {
        T run() throws IOException;
    }

    public static Http of(Limits limits) {
        return new Http(limits, null, Tls.DEFAULT, 3);
    }

    public Http withLimits(Limits other) {
        return new Http(other, proxy, tls, attempts);
    }

    public Http withProxy(ProxyServer other) {
        return new Http(limits, other, tls, attempts);
    }

    public Http withTls(Tls other) {
        return new Http(limits, proxy, other, attempts);
    }

    public Http withAttempts(int other) {
        return new Http(limits, proxy, tls, other);
    }

    /** Starts a streaming download. The request is retried only if the server responds with Retry-After. */
    public Download open(URI uri) throws IOException {
        return retrying(
                () -> Download.start(uri, this, 0),
                e -> e instanceof RpmHttpException failure
                        && failure.retryAfter().isPresent());
    }

    /** Reads a small file into memory from an HTTP, HTTPS or {@code file:} URL, retrying transient failures. */
    public byte[] read(URI uri, int maxBytes) throws IOException {
        if (Urls.isFile(uri)) return TextFiles.readAtMost(Urls.toPath(uri), maxBytes);
        return retrying(() -> {
            try (Download download = Download.start(uri, this, 0)) {
                return TextFiles.readAtMost(download, Urls.redacted(uri), maxBytes);
            }
        });
    }

    public <T> T retrying(Attempt<T> attempt) throws IOException {
        return retrying(attempt, Http::isTransient);
    }

    private <T> T retrying(Attempt<T> attempt, Predicate<IOException> isRetryable) throws IOException {
        for (int number = 1; ; number++) {
            Failures.checkInterrupt();
            try {
                return attempt.run();
            } catch (IOException e) {
                Duration retryAfter = e instanceof RpmHttpException failure
                        ? failure.retryAfter().orElse(Duration.ZERO)
                        : Duration.ZERO;
                if (number >= attempts || !isRetryable.test(e) || retryAfter.compareTo(LONGEST_PAUSE) > 0) throw e;
                pause(Math.max(retryAfter.toMillis(), PAUSE_MILLIS * number));
            }
        }
    }

    private static boolean isTransient(IOException e) {
        if (e instanceof RpmHttpException failure)
            return failure.status().stream().allMatch(status -> status >= 500 || status == 408 || status == 429);
        return e instanceof Checksum.Mismatch
                || !(e instanceof FileSystemException
                        || e instanceof RpmFormatException
                        || e instanceof RpmHostException);
    }

    private static void pause(long millis) throws InterruptedIOException {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }

    Optional<ProxyServer> proxyFor(URI uri) {
        if (proxy != null || !Boolean.getBoolean(ProxyServer.FROM_ENVIRONMENT)) return Optional.ofNullable(proxy);
        return ProxyServer.urlFor(uri, System.getenv()).map(ProxyServer::parse);
    }
}
