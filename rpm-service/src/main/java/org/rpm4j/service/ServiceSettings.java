package org.rpm4j.service;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.rpm4j.internal.frontend.PkgshipConfig;

/**
 * How the service is set up.
 *
 * @param token what a client must present to write; if empty, nothing can
 * @param configFolder where {@code /initsystem} may read
 * @param log takes what only the operator may see
 */
public record ServiceSettings(
        Path catalog,
        InetSocketAddress address,
        Optional<String> token,
        Optional<Path> configFolder,
        int maxRequests,
        Duration timeout,
        PkgshipConfig.Loader loader,
        Consumer<String> log) {}
