package org.rpm4j.internal.http;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Proxy;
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
 * @param proxyLogin {@code USER:PASSWORD} for a proxy whose URL has none
 * @param attempts the maximum number of attempts, including the first
 */
public record Http(
        Limits limits,
        @Nullable ProxyServer proxy,
        @Nullable String proxyLogin,
        Tls tls,
        int attempts) {
    private static final long PAUSE_MILLIS = 200;
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(2);

    /** An operation that can be retried. */
    @FunctionalInterface
    public interface Attempt<T> {
        T run() throws IOException;
    }

    public static Http of(Limits limits) {
        return new Http(limits, null, null, Tls.DEFAULT, 3);
    }

    public Http withLimits(Limits other) {
        return new Http(other, proxy, proxyLogin, tls, attempts);
    }

    public Http withProxy(ProxyServer other) {
        return new Http(limits, other, proxyLogin, tls, attempts);
    }

    public Http withProxyLogin(String user, String password) {
        return new Http(limits, proxy, user + ":" + password, tls, attempts);
    }

    public Http withTls(Tls other) {
        return new Http(limits, proxy, proxyLogin, other, attempts);
    }

    public Http withAttempts(int other) {
        return new Http(limits, proxy, proxyLogin, tls, other);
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
                if (number >= attempts || !isRetryable.test(e) || !pauseAfter(e, number)) throw e;
            }
        }
    }

    /** Waits before the next attempt. Returns false at once if the server asks for too long a pause. */
    public static boolean pauseAfter(IOException e, int attempt) throws InterruptedIOException {
        Duration retryAfter =
                e instanceof RpmHttpException failure ? failure.retryAfter().orElse(Duration.ZERO) : Duration.ZERO;
        if (retryAfter.compareTo(LONGEST_PAUSE) > 0) return false;
        pause(Math.max(retryAfter.toMillis(), PAUSE_MILLIS * attempt));
        return true;
    }

    public static boolean isTransient(IOException e) {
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

    /**
     * Returns the proxy for a URL, or empty to leave the choice to the JVM. As in libcurl, no_proxy also overrides a
     * configured proxy.
     */
    Optional<ProxyServer> proxyFor(URI uri) {
        ProxyEnvironment environment = ProxyEnvironment.current();
        if (environment.bypasses(uri)) return Optional.of(ProxyServer.of(Proxy.NO_PROXY));
        return Optional.ofNullable(proxy)
                .or(() -> environment.proxyFor(uri).map(ProxyServer::parse))
                .map(server -> server.withDefaultCredentials(proxyLogin));
    }

    /** Omits the proxy's password. */
    @Override
    public String toString() {
        return "HTTP settings with " + attempts + " attempts";
    }
}
