package org.rpm4j.testkit;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An HTTP server on loopback. */
public final class TestServer implements AutoCloseable {
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<String> requests = new CopyOnWriteArrayList<>();

    public TestServer(HttpHandler handler) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI().getPath());
            try (exchange) {
                handler.handle(exchange);
            }
        });
        server.start();
    }

    /** Returns a handler that serves the files below a directory. */
    public static HttpHandler files(Path folder) {
        return exchange -> {
            Path file = folder.resolve(exchange.getRequestURI().getPath().substring(1));
            boolean found = Files.isRegularFile(file);
            exchange.sendResponseHeaders(found ? 200 : 404, found ? Files.size(file) : -1);
            if (found) Files.copy(file, exchange.getResponseBody());
        };
    }

    /** Blocks a handler until the server is closed. */
    public static void stall() throws InterruptedIOException {
        try {
            Thread.sleep(60_000);
        } catch (InterruptedException e) {
            throw new InterruptedIOException("the server was closed");
        }
    }

    public InetSocketAddress address() {
        return server.getAddress();
    }

    public URI uri(String path) {
        return URI.create("http://localhost:" + address().getPort() + "/" + path);
    }

    /** Returns the paths requested so far. */
    public List<String> requests() {
        return List.copyOf(requests);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }
}
