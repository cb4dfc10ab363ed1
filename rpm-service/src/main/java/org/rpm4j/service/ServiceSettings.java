package org.rpm4j.service;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.rpm4j.internal.frontend.PkgshipConfig;

/**
 * The configuration of a {@link Service}.
 *
 * @param catalog the catalog file to serve
 * @param address the socket address to listen on
 * @param token the admin token that write requests must present; if empty, all writes are rejected
 * @param configDirectory the directory from which {@code /initsystem} and {@code /repodatas} may import
 * @param maxRequests the maximum number of concurrent requests
 * @param timeout the timeout for a read request; a write request gets 20 times as long
 * @param loader loads the repositories that clients import
 * @param log receives error details that must not be sent to clients
 */
public record ServiceSettings(
        Path catalog,
        InetSocketAddress address,
        Optional<String> token,
        Optional<Path> configDirectory,
        int maxRequests,
        Duration timeout,
        PkgshipConfig.Loader loader,
        Consumer<String> log) {}
