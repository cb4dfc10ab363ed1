package org.rpm4j.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/**
 * Applies the checks that are common to all requests: the Host header, the admin token, and the limits on body size,
 * time and concurrency.
 */
final class RequestGuard implements AutoCloseable {
    static final int MAX_BODY = 64 << 10;
    private static final Pattern LOOPBACK =
            Pattern.compile("(?i)(localhost\\.?|127(\\.[0-9]{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)])(:[0-9]{1,5})?");
    /** The timeout multiplier for write requests, because an import takes much longer than a query. */
    private static final int WRITE_TIMEOUT_FACTOR = 20;

    private final ServiceSettings settings;
    private final Semaphore permits;
    private final ExecutorService workers = Executors.newCachedThreadPool();
    private volatile boolean closing;

    /** Computes a response from the query string or, for POST and PUT, from the body. */
    @FunctionalInterface
    interface Route {
        Reply answer(RequestParameters fields) throws IOException, RequestException;
    }

    RequestGuard(ServiceSettings settings) {
        this.settings = settings;
        this.permits = new Semaphore(settings.maxRequests());
    }

    void handle(Context http, boolean writes, Route route) throws IOException {
        try {

            if (writes) authorise(http);
            if (closing || !permits.tryAcquire())
                throw new RequestException(
                        503,
                        PkgshipCode.UNAVAILABLE,
                        closing
                                ? "the service is stopping"
                                : "the service is busy with " + settings.maxRequests() + " requests; try again");
        } catch (RequestException refusal) {
            send(Reply.refusal(refusal), http);
            return;
        }
        // The permit is held until the response is sent and the worker has finished, whichever is later.
        AtomicInteger holders = new AtomicInteger(1);
        Runnable release = () -> {
            if (holders.decrementAndGet() == 0) permits.release();
        };
        try {
            RequestParameters fields = fields(http);
            holders.incrementAndGet();
            send(
                    await(
                            workers.submit(() -> {
                                try {
                                    return route.answer(fields);
                                } finally {
                                    release.run();
                                }
                            }),
                            settings.timeout().multipliedBy(writes ? WRITE_TIMEOUT_FACTOR : 1)),
                    http);
        } catch (RequestException refusal) {
            send(Reply.refusal(refusal), http);
        } finally {
            release.run();
        }
    }

    private void authorise(Context http) throws RequestException {
        String token = settings.token()
                .orElseThrow(() -> new RequestException(
                        403,
                        PkgshipCode.BAD_PARAMETER,
                        "changes are off; the operator turns them on by setting RPM4J_ADMIN_TOKEN"));
        if (!MessageDigest.isEqual(
                secretIn(String.valueOf(http.header("Authorization"))).getBytes(UTF_8), token.getBytes(UTF_8))) {
            throw new RequestException(
                    401, PkgshipCode.BAD_PARAMETER, "changes need the admin token, as a bearer token or a password");
        }
    }

    private static String secretIn(String header) {
        if (header.regionMatches(true, 0, "Bearer ", 0, 7))
            return header.substring(7).strip();
        try {
            String login = header.regionMatches(true, 0, "Basic ", 0, 6)
                    ? new String(Base64.getDecoder().decode(header.substring(6).strip()), UTF_8)
                    : "";
            return login.substring(login.indexOf(':') + 1);
        } catch (IllegalArgumentException malformed) {
            return "";
        }
    }

    /**
     * Rejects a non-loopback Host header if the service listens on loopback, to prevent DNS rebinding. Runs before
     * every request, whatever its method and path.
     */
    void checkHost(Context http) throws IOException {
        if (!settings.address().getAddress().isLoopbackAddress()
                || LOOPBACK.matcher(String.valueOf(http.header("Host"))).matches()) return;
        send(
                Reply.refusal(new RequestException(
                        403, PkgshipCode.BAD_PARAMETER, "this service answers only to a loopback host name")),
                http);
        http.skipRemainingHandlers();
    }

    private RequestParameters fields(Context http) throws RequestException {
        if (!List.of("POST", "PUT").contains(http.req().getMethod()))
            return RequestParameters.ofQuery(http.queryParamMap());
        long deadline = System.nanoTime() + settings.timeout().toNanos();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        byte[] block = new byte[1024];
        try {
            for (int count = 0; count >= 0; count = http.req().getInputStream().read(block)) {
                body.write(block, 0, count);
                if (Math.max(body.size(), http.req().getContentLengthLong()) > MAX_BODY)
                    throw new RequestException(
                            413, PkgshipCode.BAD_PARAMETER, "the body has more than " + MAX_BODY + " bytes");
                if (System.nanoTime() > deadline) throw new IOException("too slow");
            }
        } catch (IOException e) {
            throw new RequestException(408, PkgshipCode.BAD_PARAMETER, "the body did not arrive whole and in time");
        }
        return RequestParameters.ofBody(body.toByteArray());
    }

    private Reply await(Future<Reply> work, Duration timeout) throws RequestException {
        try {
            return work.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw new RequestException(
                    503, PkgshipCode.UNAVAILABLE, "the answer took more than " + timeout.toSeconds() + " seconds");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RequestException(503, PkgshipCode.UNAVAILABLE, "the service is stopping");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RequestException refusal) throw refusal;
            settings.log().accept("a request failed: " + e.getCause());
            throw new RequestException(500, PkgshipCode.UNAVAILABLE, "the request failed; the service's log says why");
        }
    }

    static void send(Reply reply, Context http) throws IOException {
        http.status(reply.status()).contentType(reply.type()).header("X-Content-Type-Options", "nosniff");
        reply.headers().forEach(http::header);
        http.res().setContentLength(reply.body().size());
        reply.body().writeTo(http.res().getOutputStream());
        http.res().flushBuffer();
    }

    /** Refuses new requests, and waits for those that are running. */
    @Override
    public void close() {
        closing = true;
        try {
            if (!permits.tryAcquire(settings.maxRequests(), settings.timeout().toMillis(), TimeUnit.MILLISECONDS))
                settings.log().accept("stopping with requests still running");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        workers.shutdownNow();
    }
}
