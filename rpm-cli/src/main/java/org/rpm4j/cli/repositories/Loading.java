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

/** How repositories are fetched and checked. */
public final class Loading {
    @Option(
            names = "--cache",
            paramLabel = "DIR",
            description = "Keep downloads here. The default is rpm4j under XDG_CACHE_HOME or ~/.cache.")
    @Nullable
    Path cache;

    @Option(
            names = "--proxy",
            paramLabel = "URL",
            description = "Download through this proxy. The default is from http_proxy, https_proxy and no_proxy.")
    @Nullable
    String proxy;

    @Mixin
    TrustOptions trust = new TrustOptions();

    @Mixin
    public LimitOptions limits = new LimitOptions();

    @Mixin
    public DnfOptions dnf = new DnfOptions();

    /** False for a command whose keys judge the packages. */
    boolean keysJudgeMetadata = true;

    /** Loads a path or URL, and reports what had to be passed over. */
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
        Optional.ofNullable(cache).or(Loading::defaultCache).ifPresent(loader::cache);
        if (keysJudgeMetadata)
            trust.verifier(terminal, limits.limits())
                    .ifPresent(verifier -> loader.requireSignature(verifier::requireDetached));
        if (proxy != null) loader.proxy(ProxyServer.uriOf(proxy));
        return loader;
    }

    static Repository.Progress progress(Terminal terminal) {
        return (url, bytes, total) -> terminal.progress(
                (bytes >> 10) + (total.isPresent() ? " of " + (total.getAsLong() >> 10) : "") + " KiB: " + url);
    }

    /** Returns the default cache if it can be written, which it cannot in many containers. */
    private static Optional<Path> defaultCache() {
        Path folder = Path.of(System.getenv().getOrDefault("XDG_CACHE_HOME", ""), "rpm4j");
        if (!folder.isAbsolute())
            folder = Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".cache", "rpm4j");
        // A user without a home has "?" for one, which would put the cache into the current folder.
        if (!folder.isAbsolute()) return Optional.empty();
        Path existing = folder;
        while (existing != null && !Files.exists(existing)) existing = existing.getParent();
        return existing != null && Files.isDirectory(existing) && Files.isWritable(existing)
                ? Optional.of(folder)
                : Optional.empty();
    }
}
