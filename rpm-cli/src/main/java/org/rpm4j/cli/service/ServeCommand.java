package org.rpm4j.cli.service;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Signals;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.repositories.Loading;
import org.rpm4j.repo.Catalog;
import org.rpm4j.service.Service;
import org.rpm4j.service.ServiceSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Serve a catalog over HTTP: pkgship's routes, and a page at / to explore answers.",
            "Routes that write are off unless RPM4J_ADMIN_TOKEN is set, and then need it as a bearer token."
        },
        sortOptions = false,
        footer = {"", "Example:", "  rpm4j serve --catalog catalog.db --port 8090"})
public final class ServeCommand extends Subcommand {
    @Option(
            names = "--catalog",
            required = true,
            paramLabel = "FILE",
            description = "The catalog. Changes to it are picked up.")
    Path catalog = Path.of("");

    @Option(names = "--port", paramLabel = "N", description = "The port; 0 picks a free one. The default is 8090.")
    int port = 8090;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen. The default is 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(
            names = "--config-dir",
            paramLabel = "DIR",
            description = "The folder from which /initsystem may read configuration files.")
    @Nullable
    Path configFolder;

    @Option(
            names = "--max-requests",
            paramLabel = "N",
            description = "How many requests run at once; more are refused. The default is 32.")
    int maxRequests = 32;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long a request may take. The default is 20.")
    int timeout = 20;

    @Mixin
    Loading loading = new Loading();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (maxRequests < 1 || timeout < 1)
            throw new IllegalArgumentException("--max-requests and --timeout must be at least 1");
        if (configFolder != null && !Files.isDirectory(configFolder))
            throw new NotDirectoryException(configFolder.toString());
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) throw new IllegalArgumentException("cannot listen on the unknown host " + host);
        Optional<String> token = Optional.ofNullable(System.getenv("RPM4J_ADMIN_TOKEN"))
                .map(String::strip)
                .filter(text -> !text.isEmpty());
        // A service that can be initialised may start with nothing.
        if (token.isPresent() && configFolder != null && !Files.exists(catalog))
            Catalog.at(catalog).change(editor -> {});
        ServiceSettings settings = new ServiceSettings(
                catalog,
                address,
                token,
                Optional.ofNullable(configFolder),
                maxRequests,
                Duration.ofSeconds(timeout),
                source -> loading.load(source, Optional.empty(), terminal),
                terminal::warn);
        return Signals.interrupting(() -> {
            try (Service service = new Service(settings)) {
                terminal.println("listening on " + service.uri());
                terminal.flush();
                while (!Thread.interrupted()) LockSupport.park();
            }
            return YES;
        });
    }
}
