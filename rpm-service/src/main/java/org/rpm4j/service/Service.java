package org.rpm4j.service;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Handler;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * The HTTP service for a catalog. It starts listening when constructed, and closing it lets running requests finish.
 */
public final class Service implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 1024;
    /** Threads in addition to the request limit, for accepting connections and rejecting excess requests. */
    private static final int SPARE_THREADS = 32;

    private final ServiceSettings settings;
    private final LiveCatalog live;
    private final RequestGuard guard;
    private final Javalin server;

    @FunctionalInterface
    private interface Query {
        Reply answer(CatalogSnapshot snapshot, RequestParameters fields) throws IOException, RequestException;
    }

    /** Loads the catalog and starts the server. Returns once it is listening. */
    public Service(ServiceSettings settings) throws IOException {
        this.settings = settings;
        live = new LiveCatalog(settings.catalog(), settings.log());
        guard = new RequestGuard(settings);
        server = Javalin.create(this::configure);
        try {
            server.start();
        } catch (JavalinException e) {
            throw new IOException(
                    "cannot listen on " + settings.address().getHostString() + ":"
                            + settings.address().getPort() + "; is the port in use?",
                    e);
        }
    }

    private void configure(JavalinConfig config) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        config.jetty.threadPool = new QueuedThreadPool(settings.maxRequests() + SPARE_THREADS);
        config.jetty.modifyServer(jetty -> jetty.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, jetty)));
        config.jetty.addConnector((jetty, http) -> {
            http.setSendServerVersion(false);
            ServerConnector connector = new ServerConnector(jetty, new HttpConnectionFactory(http));
            connector.setHost(settings.address().getAddress().getHostAddress());
            connector.setPort(settings.address().getPort());
            connector.setIdleTimeout(settings.timeout().toMillis());
            return connector;
        });
        route(config.routes);
    }

    private void route(RoutesConfig routes) {
        PkgshipWriteRoutes changes = new PkgshipWriteRoutes(live, settings);
        routes.before(guard::checkHost);
        get(
                routes,
                "/",
                http -> guard.handle(http, false, fields -> ExplorerRoutes.file("explorer.html", "text/html")));
        get(
                routes,
                "/explorer.js",
                http -> guard.handle(http, false, fields -> ExplorerRoutes.file("explorer.js", "text/javascript")));
        get(
                routes,
                "/explorer.css",
                http -> guard.handle(http, false, fields -> ExplorerRoutes.file("explorer.css", "text/css")));
        get(routes, "/api/overview", reading((snapshot, fields) -> Reply.success(snapshot.overview())));
        get(routes, "/api/search", reading((snapshot, fields) -> new ExplorerRoutes(snapshot).search(fields)));
        get(routes, "/api/answer", reading((snapshot, fields) -> new ExplorerRoutes(snapshot).answer(fields)));
        get(routes, "/repodatas", reading((snapshot, fields) -> new PkgshipReadRoutes(snapshot).repositories()));
        get(routes, "/packages", reading((snapshot, fields) -> new PkgshipReadRoutes(snapshot).packages(fields)));
        get(
                routes,
                "/packages/findByPackName",
                reading((snapshot, fields) -> new PkgshipReadRoutes(snapshot).onePackage(fields)));
        routes.post(
                "/packages/findInstallDepend",
                reading((snapshot, fields) -> new PkgshipReadRoutes(snapshot).installDepend(fields)));
        routes.post(
                "/packages/findBuildDepend",
                reading((snapshot, fields) -> new PkgshipReadRoutes(snapshot).buildDepend(fields)));
        routes.post(
                "/packages/findSelfDepend",
                reading((snapshot, fields) -> new PkgshipReadRoutes(snapshot).selfDepend(fields)));
        routes.post(
                "/packages/findBeDepend",
                reading((snapshot, fields) -> new PkgshipReadRoutes(snapshot).beDepend(fields)));
        routes.put("/packages/findByPackName", http -> guard.handle(http, true, changes::annotate));
        routes.put("/packages", http -> guard.handle(http, true, changes::annotate));
        routes.post("/repodatas", http -> guard.handle(http, true, body -> changes.store(body, true)));
        routes.put("/repodatas", http -> guard.handle(http, true, body -> changes.store(body, false)));
        routes.delete("/repodatas", http -> guard.handle(http, true, changes::remove));
        routes.post("/initsystem", http -> guard.handle(http, true, changes::initialise));
    }

    /** Registers a handler for both GET and HEAD. Otherwise Javalin would handle HEAD itself and bypass the guard. */
    private static void get(RoutesConfig routes, String path, Handler handler) {
        routes.get(path, handler);
        routes.head(path, handler);
    }

    private Handler reading(Query query) {
        return http -> guard.handle(http, false, fields -> {
            try {
                return query.answer(live.current(), fields);
            } catch (UncheckedIOException replaced) {
                // Re-importing a repository deletes the old snapshot's file lists, so retry with a new snapshot.
                return query.answer(live.refresh(), fields);
            }
        });
    }

    /** Returns the base URL of the service, with the port that it is bound to. */
    public URI uri() {
        String host = settings.address().getAddress().getHostAddress();
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/");
    }

    @Override
    public void close() {
        guard.close();
        server.stop();
    }
}
