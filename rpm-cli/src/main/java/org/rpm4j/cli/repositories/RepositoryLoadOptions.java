package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.cli.common.Arguments;
import org.rpm4j.cli.common.LimitOptions;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.cli.common.TrustOptions;
import org.rpm4j.internal.http.ProxyServer;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.repo.Repository;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that control how repositories are downloaded, cached and verified. */
public final class RepositoryLoadOptions {
    @Option(
            names = "--cache",
            paramLabel = "DIR",
            description = "Cache downloads in this directory. The default is rpm4j under XDG_CACHE_HOME or ~/.cache.")
    @Nullable
    Path cache;

    @Option(
            names = "--proxy",
            paramLabel = "URL",
            description = "Download through this proxy. By default http_proxy, https_proxy and no_proxy are honoured.")
    @Nullable
    String proxy;

    @Mixin
    TrustOptions trust = new TrustOptions();

    @Mixin
    public LimitOptions limits = new LimitOptions();

    @Mixin
    public DnfOptions dnf = new DnfOptions();

    /**
     * Whether {@code --key} verifies the repository metadata. False for {@code download}, where it verifies the
     * packages.
     */
    boolean keysVerifyMetadata = true;

    /** Loads a repository from a path or URL, and prints its warnings, such as skipped files. */
    public Repository load(String source, Optional<String> name, Terminal terminal) throws IOException {
        Repository.Loader loader = loader(terminal);
        name.ifPresent(loader::name);
        Repository repository =
                Arguments.isRemote(source) ? loader.open(Urls.parse(source)) : loader.open(Arguments.path(source));
        terminal.endProgress();
        repository.warnings().forEach(terminal::warn);
        return repository;
    }

    Repository.Loader loader(Terminal terminal) throws IOException {
        Repository.Loader loader = Repository.loader().limits(limits.limits()).progress(progress(terminal));
        Optional.ofNullable(cache).or(RepositoryLoadOptions::defaultCache).ifPresent(loader::cache);
        if (keysVerifyMetadata)
            trust.verifier(terminal, limits.limits())
                    .ifPresent(verifier -> loader.requireSignature(verifier::requireDetached));
        if (!trust.keys.isEmpty()) IndexSecret.load().ifPresent(loader::indexSecret);
        if (proxy != null) loader.proxy(ProxyServer.uriOf(proxy));
        return loader;
    }

    static Repository.Progress progress(Terminal terminal) {
        return (url, bytes, total) -> terminal.progress(
                (bytes >> 10) + (total.isPresent() ? " of " + (total.getAsLong() >> 10) : "") + " KiB: " + url);
    }

    /** Returns the default cache directory, or empty if it is not writable, as in many containers. */
    private static Optional<Path> defaultCache() {
        Path directory = Path.of(System.getenv().getOrDefault("XDG_CACHE_HOME", ""), "rpm4j");
        if (!directory.isAbsolute())
            directory =
                    Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".cache", "rpm4j");
        // Java sets user.home to "?" for a user without one, which would put the cache in the current directory.
        if (!directory.isAbsolute()) return Optional.empty();
        Path existing = directory;
        while (existing != null && !Files.exists(existing)) existing = existing.getParent();
        return existing != null && Files.isDirectory(existing) && Files.isWritable(existing)
                ? Optional.of(directory)
                : Optional.empty();
    }
}
