package org.rpm4j.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URL;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import javax.net.ssl.HttpsURLConnection;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.PackageText;

/** Streams the body of an HTTP or HTTPS response, enforcing the download size and time limits. */
public final class Download extends BlockStream {
    private static final int MAX_REDIRECTS = 10;

    /** dnf's default minrate, in bytes a second. */
    private static final long MIN_RATE = 1000;

    private static final int RANGE_NOT_SATISFIABLE = 416;
    private static final String PROXY_ADVICE =
            ". For https, Java sends one only with -Djdk.http.auth.tunneling.disabledSchemes=";

    private final HttpURLConnection connection;
    private final Response response;
    private final InputStream body;
    private final String name;
    private final Limits limits;
    private final long started;
    private long received;

    /** The time spent waiting for the server, and the bytes received, since the rate was last checked. */
    private long waitedNanos;

    private long recentBytes;

    private Download(HttpURLConnection connection, Response response, String name, Limits limits, long started)
            throws IOException {
        this.connection = connection;
        this.response = response;
        this.body = response.body();
        this.name = name;
        this.limits = limits;
        this.started = started;
    }

    private static RpmHttpException errorStatus(URI uri, int status, Duration retryAfter) {
        boolean proxy = status == HttpURLConnection.HTTP_PROXY_AUTH;
        return new RpmHttpException(
                Urls.forMessage(uri) + ": the " + (proxy ? "proxy" : "server") + " answered HTTP " + status
                        + (proxy
                                ? "; check its password"
                                        + ("".equals(System.getProperty("jdk.http.auth.tunneling.disabledSchemes"))
                                                ? ""
                                                : PROXY_ADVICE)
                                : "")
                        + (retryAfter.isZero() ? "" : ", and asks for a pause of " + retryAfter.toSeconds() + " s"),
                Urls.redacted(uri),
                status,
                retryAfter);
    }

    /**
     * Sends a GET request and follows redirects, without retrying. A positive {@code from} requests a byte range, which
     * the server may ignore; see {@link #isResumed}.
     */
    public static Download start(URI uri, Http http, long from) throws IOException {
        String name = Urls.redacted(uri);
        if (!Urls.isHttp(uri)) throw new IllegalArgumentException("not an http, https or file URL: " + name);
        long started = System.nanoTime();
        URI at = uri;
        for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
            HttpURLConnection connection = connect(at, http);
            addBasicAuth(
                    connection,
                    Urls.isSameOrigin(at, uri) && Urls.credentials(at).isEmpty() ? uri : at);
            if (from > 0) connection.setRequestProperty("Range", "bytes=" + from + "-");
            try {
                Response response = new Response(connection);
                int status = response.status();
                if (status == HttpURLConnection.HTTP_OK
                        || status == HttpURLConnection.HTTP_NOT_AUTHORITATIVE
                        || (from > 0 && startsAt(response, from)))
                    return new Download(connection, response, name, http.limits(), started);
                if (from > 0
                        && (status == HttpURLConnection.HTTP_PARTIAL
                                || status == RANGE_NOT_SATISFIABLE
                                || status == HttpURLConnection.HTTP_NOT_IMPLEMENTED
                                || status == HttpURLConnection.HTTP_BAD_REQUEST)) {
                    connection.disconnect();
                    from = 0;
                    continue;
                }
                String location = response.header("Location");
                if (status / 100 != 3 || location.isEmpty()) throw errorStatus(uri, status, retryAfter(response));
                at = redirected(at, location);
                connection.disconnect();
            } catch (IOException | IllegalArgumentException e) {
                connection.disconnect();
                throw explain(
                        name, http.proxyFor(at).map(ProxyServer::messageSuffix).orElse(""), http.limits(), e);
            }
        }
        throw new RpmHttpException(name + ": more than " + MAX_REDIRECTS + " redirects", name, null);
    }

    /**
     * Returns whether the response is a partial one that starts at {@code from}. A server may send a different range
     * from the one requested.
     */
    private static boolean startsAt(Response response, long from) {
        return response.status() == HttpURLConnection.HTTP_PARTIAL
                && response.header("Content-Range").matches("(?i)bytes[ =]0*" + from + "-.*");
    }

    private static URI redirected(URI from, String location) throws IOException {
        // The JDK reads a header's bytes as Latin-1, and servers send UTF-8.
        byte[] bytes = location.getBytes(StandardCharsets.ISO_8859_1);
        String target = PackageText.decode(bytes, 0, bytes.length);
        URI base = from.getRawPath().isEmpty() ? from.resolve("/") : from;
        // URI.resolve drops the last path segment for a query-only reference, but RFC 3986 keeps it.
        URI next = base.resolve(Urls.parse(target.startsWith("?") ? base.getRawPath() + target : target));
        if (!Urls.isHttp(next) || (isSecure(from) && !isSecure(next)))
            throw new IOException("refused a redirect to the scheme " + next.getScheme());
        return Urls.withoutDotSegments(next);
    }

    private static Duration retryAfter(Response response) {
        String text = response.header("Retry-After");
        if (text.matches("[0-9]+"))
            return Duration.ofSeconds(text.length() > 9 ? Integer.MAX_VALUE : Long.parseLong(text));
        return Duration.ofMillis(Math.max(0, response.date("Retry-After") - System.currentTimeMillis()));
    }

    /** Returns whether the body starts at the requested offset rather than at the start of the file. */
    public boolean isResumed() {
        return response.status() == HttpURLConnection.HTTP_PARTIAL;
    }

    private static boolean isSecure(URI uri) {
        return "https".equalsIgnoreCase(uri.getScheme());
    }

    static void addBasicAuth(HttpURLConnection connection, URI holder) {
        Urls.credentials(holder)
                .ifPresent(secret -> connection.setRequestProperty(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(secret.getBytes(UTF_8))));
    }

    static HttpURLConnection connect(URI uri, Http http) throws IOException {
        URL url = URI.create(Urls.redacted(uri) + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()))
                .toURL();
        Optional<ProxyServer> proxy = http.proxyFor(uri);
        HttpURLConnection connection =
                (HttpURLConnection) (proxy.isEmpty() ? url.openConnection() : url.openConnection(proxy.get().proxy));
        proxy.ifPresent(server -> server.authenticate(connection));
        if (connection instanceof HttpsURLConnection secure) http.tls().apply(secure);
        int millis = (int) Math.min(http.limits().stallTimeout().toMillis(), Integer.MAX_VALUE);
        connection.setConnectTimeout(millis);
        connection.setReadTimeout(millis);
        connection.setInstanceFollowRedirects(false);
        connection.setRequestProperty("User-Agent", "rpm4j");
        connection.setRequestProperty("Accept", "*/*");
        // Without this a server may compress the body, and checksums are of the file as it is stored.
        connection.setRequestProperty("Accept-Encoding", "identity");
        // Keep-alive would leave a JDK thread running after the call returns.
        connection.setRequestProperty("Connection", "close");
        return connection;
    }

    static IOException explain(String url, String viaProxy, Limits limits, Exception e) {
        // The JDK's client keeps waiting after an interrupt, so an interrupt may surface as a timeout.
        if (Thread.currentThread().isInterrupted()) return new InterruptedIOException(url + ": interrupted");
        if (e instanceof RpmHttpException explained) return explained;
        // The JDK's messages may include a URL's query string, which may be secret.
        String reason = Failures.reason(e).replaceAll("\\?\\S+", "");
        if (url.startsWith("https")
                && reason.matches(
                        "(?s).*(Error writing to server|bad_certificate|certificate_required|decrypt_error).*"))
            reason += "; the server may need a client certificate, or have rejected the certificate or its key";
        if (e instanceof UnknownHostException) reason = "unknown host";
        if (e instanceof SocketTimeoutException) {
            reason = "the server was silent for " + limits.stallTimeout().toMillis()
                    + " ms; to wait longer, use Limits.withStallTimeout";
        }
        return new RpmHttpException(url + viaProxy + ": " + reason, url, e);
    }

    /** Returns the response's Content-Length, or -1 if it has none. */
    public long length() {
        return response.length();
    }

    @Override
    protected int fill(byte[] bytes, int offset, int length) throws IOException {
        Failures.checkInterrupt();
        long millis = (System.nanoTime() - started) / 1_000_000;
        if (millis > limits.downloadTimeout().toMillis()) {
            throw new RpmLimitException(
                    name,
                    received,
                    "download has taken " + millis + " ms",
                    limits.downloadTimeout().toMillis(),
                    "withDownloadTimeout");
        }
        int count;
        long before = System.nanoTime();
        try {
            count = body.read(bytes, offset, length);
        } catch (IOException e) {
            throw explain(name, "", limits, e);
        }
        if (count < 0 && received < length()) {
            throw new RpmHttpException(
                    name + ": the connection ended after " + received + " of " + length() + " bytes", name, null);
        }
        received += Math.max(count, 0);
        if (count > 0) checkRate(count, System.nanoTime() - before);
        if (received > limits.downloadBytes()) {
            throw new RpmLimitException(
                    name,
                    received,
                    "download has brought " + received + " bytes",
                    limits.downloadBytes(),
                    "withDownloadBytes");
        }
        return count;
    }

    /**
     * Gives up on a server that sends just enough not to time out. Time that the caller spends between reads does not
     * count.
     */
    private void checkRate(int count, long nanos) throws RpmHttpException {
        recentBytes += count;
        waitedNanos += nanos;
        long millis = waitedNanos / 1_000_000;
        if (millis < limits.stallTimeout().toMillis()) return;
        if (recentBytes * 1000 < MIN_RATE * millis)
            throw new RpmHttpException(
                    name + ": the server sent only " + recentBytes + " bytes in " + millis
                            + " ms; to wait longer, use Limits.withStallTimeout",
                    name,
                    null);
        recentBytes = 0;
        waitedNanos = 0;
    }

    @Override
    public void close() {
        connection.disconnect();
    }
}
