package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.http.Download;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.TemporaryFiles;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;

/**
 * A repository on an http or https server. Downloads are retried, and files that have a checksum are cached by
 * checksum.
 */
public final class RemoteRoot implements RepositoryRoot {

    private final URI root;
    private final String name;
    private final LoadOptions options;

    @FunctionalInterface
    private interface DownloadHandler<T> {
        T apply(Download download) throws IOException;
    }

    public RemoteRoot(URI root, LoadOptions options) {
        this.root = root;
        this.name = Urls.redacted(root);
        this.options = options;
    }

    @Override
    public String nameOf(String href) {
        return Urls.isUrl(href) ? href.replaceAll("(?<=//)[^/]*@|\\?.*", "") : name + href;
    }

    @Override
    public Optional<byte[]> readSmall(String href) throws IOException {
        return fetch(href, download -> TextFiles.readAtMost(download, nameOf(href), MAX_SMALL));
    }

    @Override
    public Optional<InputStream> open(String href, Optional<Checksum> checksum) throws IOException {
        Path cache = options.cache();
        Optional<Path> cached = cache == null ? Optional.empty() : checksum.map(sum -> cache.resolve(sum.fileName()));
        if (cached.isPresent() && Files.isRegularFile(cached.get())) {
            try {
                return Optional.of(Checksum.openChecked(cached.get(), nameOf(href), checksum));
            } catch (IOException unusable) {
                // The cached file is corrupt, owned by another user or just deleted, so download it again.
                Failures.checkInterrupt();
            }
        }
        return fetch(href, download -> {
            Path part = cache == null
                    ? TemporaryFiles.create(nameOf(href), ".part")
                    : // Files.createTempFile would hide it from the other users of a shared cache.
                    Files.createFile(Files.createDirectories(cache)
                            .resolve("download"
                                    + Long.toHexString(
                                            ThreadLocalRandom.current().nextLong()) + ".part"));
            try {
                save(download, part, nameOf(href));
                InputStream checked = Checksum.openChecked(part, nameOf(href), checksum);
                if (cached.isPresent()) moveToCache(part, cached.get());
                return checked;
            } finally {
                // An open file can still be read after this.
                Files.deleteIfExists(part);
            }
        });
    }

    private static void moveToCache(Path part, Path cached) {
        try {
            Files.move(part, cached, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException moveFailed) {
            // The file is already open and verified. The only cost is that the next load downloads it again.
        }
    }

    private void save(Download download, Path file, String name) throws IOException {
        OptionalLong total = download.length() < 0 ? OptionalLong.empty() : OptionalLong.of(download.length());
        byte[] block = new byte[1 << 16];
        long done = 0;
        try (OutputStream out =
                options.cache() == null ? TemporaryFiles.append(file, name) : Files.newOutputStream(file)) {
            for (int count = download.read(block); count >= 0; count = download.read(block)) {
                out.write(block, 0, count);
                done += count;
                options.progress().update(name, done, total);
            }
        }
    }

    private <T> Optional<T> fetch(String href, DownloadHandler<T> handler) throws IOException {
        URI uri = resolve(href);
        try {
            return options.http().retrying(() -> {
                try (Download download = Download.start(uri, options.http(), 0)) {
                    return Optional.of(handler.apply(download));
                }
            });
        } catch (RpmHttpException e) {
            int status = e.status().orElse(0);
            if (status == HttpURLConnection.HTTP_NOT_FOUND || status == HttpURLConnection.HTTP_GONE)
                return Optional.empty();
            throw e;
        }
    }

    private URI resolve(String href) throws RpmFormatException {
        URI uri;
        try {
            uri = URI.create(Urls.redacted(root)).resolve(Urls.parse(Urls.isUrl(href) ? href : "./" + href));
        } catch (IllegalArgumentException e) {
            throw new RpmFormatException(toString(), "the location " + Syntax.quote(href) + " is not a valid URL");
        }
        if (!Urls.isSameOrigin(root, uri))
            throw new RpmFormatException(
                    toString(), "the location " + Syntax.quote(Urls.redacted(uri)) + " leads to another server");
        return Urls.withCredentialsAndQueryOf(root, uri);
    }

    @Override
    public Optional<String> packageBase(String declaredBase, String href) {
        if (Urls.isUrl(href)) return Urls.isHttp(href) ? Optional.of("") : Optional.empty();
        if (Urls.isHttp(declaredBase)) return Optional.of(RepositoryRoot.asDirectory(declaredBase));
        return Urls.isFile(declaredBase) ? Optional.empty() : Optional.of(name);
    }

    @Override
    public String toString() {
        return name;
    }
}
