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
import org.rpm4j.cli.repositories.RepositoryLoadOptions;
import org.rpm4j.repo.Catalog;
import org.rpm4j.service.Service;
import org.rpm4j.service.ServiceSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Serve a catalog over HTTP, with pkgship's REST API and a web page at / for" + " dependency queries.",
            "Routes that modify the catalog are disabled unless RPM4J_ADMIN_TOKEN is set, and"
                    + " then require it as a bearer token."
        },
        sortOptions = false,
        footer = {"", "Example:", "  rpm4j serve --catalog catalog.db --port 8090"})
public final class ServeCommand extends Subcommand {
    @Option(
            names = "--catalog",
            required = true,
            paramLabel = "FILE",
            description = "The catalog file to serve. It is reloaded when it changes.")
    Path catalog = Path.of("");

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port to listen on; 0 picks a free one. The default is 8090.")
    int port = 8090;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "The host name or IP address to listen on. The default is 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(
            names = "--config-dir",
            paramLabel = "DIR",
            description = "The directory from which /initsystem and /repodatas may import configuration files"
                    + " and repositories.")
    @Nullable
    Path configDirectory;

    @Option(
            names = "--max-requests",
            paramLabel = "N",
            description = "The maximum number of concurrent requests; further ones get HTTP 503. The default is 32.")
    int maxRequests = 32;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "The timeout for a request. Requests that modify the catalog get 20 times as long."
                    + " The default is 20.")
    int timeout = 20;

    @Mixin
    RepositoryLoadOptions loadOptions = new RepositoryLoadOptions();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (maxRequests < 1 || timeout < 1)
            throw new IllegalArgumentException("--max-requests and --timeout must be at least 1");
        if (configDirectory != null && !Files.isDirectory(configDirectory))
            throw new NotDirectoryException(configDirectory.toString());
        InetSocketAddress address = new InetSocketAddress(host, port);
        if (address.isUnresolved()) throw new IllegalArgumentException("cannot listen on the unknown host " + host);
        Optional<String> token = Optional.ofNullable(System.getenv("RPM4J_ADMIN_TOKEN"))
                .map(String::strip)
                .filter(text -> !text.isEmpty());
        // If clients can fill the catalog through /initsystem, start with an empty one.
        if (token.isPresent() && configDirectory != null && !Files.exists(catalog))
            Catalog.at(catalog).change(editor -> {});
        ServiceSettings settings = new ServiceSettings(
                catalog,
                address,
                token,
                Optional.ofNullable(configDirectory),
                maxRequests,
                Duration.ofSeconds(timeout),
                source -> loadOptions.load(source, Optional.empty(), terminal),
                terminal::warn);
        return Signals.interrupting(() -> {
            try (Service service = new Service(settings)) {
                terminal.println("listening on " + service.uri());
                terminal.flush();
                while (!Thread.interrupted()) LockSupport.park();
            }
            return EXIT_OK;
        });
    }
}
