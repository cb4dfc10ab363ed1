package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.ProxyServer;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;
import org.rpm4j.repo.internal.rpmmd.RepositoryReader;

/**
 * An RPM repository: a named list of binary and source packages, held in memory or memory-mapped from a cache. It is
 * immutable and does not need to be closed.
 *
 * <pre>{@code
 * Repository local = Repository.open(Path.of("repo"));
 * Repository remote = Repository.loader()
 *         .cache(Path.of("cache"))
 *         .open(URI.create("https://example.org/el9/x86_64/"));
 * Resolver resolver = Resolver.of(List.of(local.withPriority(1), remote));
 * }</pre>
 *
 * <p>A repository can be loaded from:
 *
 * <ul>
 *   <li>a directory with {@code repodata/repomd.xml}, or the http or https URL of one;
 *   <li>a directory of package files;
 *   <li>an updateinfo.xml file, which has advisories but no packages;
 *   <li>a primary.xml or primary.sqlite file, or a directory that holds only such a file.
 * </ul>
 *
 * <p>Metadata may be uncompressed or compressed with gzip, bzip2, xz, zstd or zchunk. Its checksums are always
 * verified, but its signature only if {@linkplain Loader#requireSignature required}. File lists are not read until a
 * {@link Resolver} needs a path from them.
 *
 * <p>The {@code with} methods return a copy.
 */
public final class Repository {
    /** The default priority, which is the same as dnf's. */
    public static final int DEFAULT_PRIORITY = RepositoryData.DEFAULT_PRIORITY;

    final RepositoryData data;
    private final List<RpmPackage> packages;

    Repository(RepositoryData data) {
        this(data, wrap(data, pkg -> ""));
    }

    private static List<RpmPackage> wrap(RepositoryData data, Function<PackageData, String> publicUrl) {
        List<Document> modules = data.documents(Document.MODULES);
        return data.packages().stream()
                .map(pkg -> new RpmPackage(pkg, publicUrl.apply(pkg), modules))
                .toList();
    }

    private Repository(RepositoryData data, List<RpmPackage> packages) {
        this.data = data;
        this.packages = packages;
    }

    /**
     * Loads a repository from a directory or file, with the default settings.
     *
     * @throws RpmFormatException if it is malformed, fails a checksum, or holds neither packages nor metadata
     */
    public static Repository open(Path source) throws IOException {
        return loader().open(source);
    }

    /**
     * Loads a repository from an http, https or file URL, with the default settings. Nothing is cached; use
     * {@link Loader#cache} for that.
     *
     * @throws IllegalArgumentException if the URL has another scheme
     */
    public static Repository open(URI source) throws IOException {
        return loader().open(source);
    }

    /**
     * Creates a repository from packages whose headers have already been read, such as an upload to resolve against
     * other repositories. All their file paths are kept in memory.
     *
     * <p>To resolve exactly these packages, pass {@link #packages()} to {@link Resolver#installPackages}. A request by
     * name may select a package from another repository.
     *
     * @throws IllegalStateException if they were read with fewer tags than {@link RpmPackage#TAGS}
     * @throws UncheckedIOException if a value is malformed
     */
    public static Repository of(String name, Collection<? extends RpmMetadata> packages) {
        List<PackageData> listed = new ArrayList<>();
        for (RpmMetadata rpm : packages) {
            PackageDraft draft = PackageDraft.of(rpm, path -> true);
            draft.repository = name;
            listed.add(new PackageData(draft));
        }
        return new Repository(new RepositoryData(
                requireNonNull(name),
                name,
                DEFAULT_PRIORITY,
                new ListIndex(listed),
                FileLists.NONE,
                List.of(),
                false,
                true,
                List.of(),
                RepositoryRules.NONE));
    }

    /** Returns a loader with the default settings. */
    public static Loader loader() {
        return new Loader();
    }

    /**
     * Returns the name. Unless {@link Loader#name} set one, it is the last segment of the path or URL, ignoring
     * {@code repodata} and metadata file names.
     */
    public String name() {
        return data.name();
    }

    /** Returns the path or URL that this repository was loaded from. */
    public String location() {
        return data.location();
    }

    /**
     * Returns the priority. As in dnf, the repository with the lower number wins regardless of package versions. Among
     * equal priorities, the newest version wins.
     */
    public int priority() {
        return data.priority();
    }

    /** Returns a copy with another priority. The copy shares this repository's {@link RpmPackage} objects. */
    public Repository withPriority(int priority) {
        return new Repository(data.withPriority(priority), packages);
    }

    /**
     * Returns a copy whose packages have a {@linkplain RpmPackage#publicUrl() public URL} below the given one. Use it
     * for a private mirror of a public repository: results link to the public URL, but packages are still read from
     * this repository's location.
     *
     * <p>The copy has new {@link RpmPackage} objects, which are not equal to this repository's.
     *
     * @param directory the URL of the public repository; any password and query string are dropped
     * @throws IllegalArgumentException if the URL is not http or https
     * @since 1.1
     */
    public Repository withPublicUrl(URI directory) {
        String base = publicBase(directory);
        return new Repository(
                data, wrap(data, pkg -> pkg.href().isEmpty() ? "" : base + Urls.escapePath(relative(pkg))));
    }

    static String publicBase(URI directory) {
        if (!Urls.isHttp(directory))
            throw new IllegalArgumentException("a public URL must be http or https: " + Urls.redacted(directory));
        return RepositoryRoot.asDirectory(Urls.redacted(directory));
    }

    /**
     * Returns a package's path relative to the repository root. Packages from a plain directory or a catalog store a
     * full path, while those from metadata already store a relative one.
     */
    private String relative(PackageData pkg) {
        if (!pkg.base().isEmpty()) return pkg.href();
        String path = pkg.href().replace(File.separatorChar, '/');
        return Stream.of(location().replace(File.separatorChar, '/').split(", ", -1))
                .map(RepositoryRoot::asDirectory)
                .filter(path::startsWith)
                .findFirst()
                .map(root -> path.substring(root.length()))
                .orElse(
                        path.startsWith("/") || Urls.isUrl(path) || location().endsWith(".rpm")
                                ? path.substring(path.lastIndexOf('/') + 1)
                                : path);
    }

    /** Returns the packages in the order in which they were listed. */
    public List<RpmPackage> packages() {
        return packages;
    }

    /** Returns a warning for each item that was skipped during loading, such as an unreadable package file. */
    public List<String> warnings() {
        return data.warnings();
    }

    /** Returns false if a package file in the directory could not be read. A resolver treats such a file as absent. */
    public boolean isComplete() {
        return data.complete();
    }

    @Override
    public String toString() {
        return name() + " (" + packages.size() + " packages)";
    }

    /** Verifies the signature of repomd.xml, for example {@code RpmVerifier::requireDetached}. */
    @FunctionalInterface
    public interface SignatureCheck {
        /**
         * Returns normally if the signature is acceptable.
         *
         * @param name the name of the signed file, for error messages
         * @param data the contents of repomd.xml
         * @param signature the contents of repomd.xml.asc
         * @throws IOException to reject the repository
         */
        void check(String name, byte[] data, byte[] signature) throws IOException;
    }

    /**
     * A listener for download progress. For metadata, it is called on the thread that needs the file. {@link Downloads}
     * calls it from several threads, but never concurrently.
     */
    @FunctionalInterface
    public interface Progress {
        /**
         * Reports the progress of one file.
         *
         * @param bytes the number of bytes received so far
         * @param total the size of the file, if it is known
         */
        void update(String url, long bytes, OptionalLong total);
    }

    /**
     * Loads repositories with custom settings, such as a cache, a proxy or a signature check. The setters modify this
     * loader and return it. It is not thread-safe.
     */
    public static final class Loader {
        private @Nullable String name;
        private Http http = Http.of(Limits.defaults());
        private @Nullable SignatureCheck signature;
        private @Nullable Path cache;
        private Optional<SecretKey> indexSecret = Optional.empty();

        private Progress progress = (url, bytes, total) -> {};

        private Loader() {}

        /** Sets the name of every repository that this loader opens from now on. */
        public Loader name(String name) {
            this.name = requireNonNull(name);
            return this;
        }

        /** Sets the size limits and timeouts. */
        public Loader limits(Limits limits) {
            http = http.withLimits(requireNonNull(limits));
            return this;
        }

        /** Requires signed metadata. Loading fails if there is no repomd.xml.asc, or if the check rejects it. */
        public Loader requireSignature(SignatureCheck check) {
            this.signature = requireNonNull(check);
            return this;
        }

        /**
         * Caches downloaded metadata in a directory, along with a binary index of each repository. Later loads
         * memory-map the index instead of parsing the metadata.
         *
         * <p>Processes may share the directory, and any file in it may be deleted. Anyone with write access could forge
         * an index, so signed metadata is indexed only with an {@link #indexSecret}.
         */
        public Loader cache(Path directory) {
            this.cache = requireNonNull(directory);
            return this;
        }

        /**
         * Lets the {@linkplain #cache cache} index metadata whose signature is required. Each such index carries an
         * HMAC under this secret, so only its holder can write one that is used. These indexes are read into the heap
         * instead of mapped.
         *
         * @param secret at least 32 random bytes, which are copied; keep them outside the cache
         * @since 1.2
         */
        public Loader indexSecret(byte[] secret) {
            if (secret.length < 32)
                throw new IllegalArgumentException("a secret needs at least 32 bytes, not " + secret.length);
            indexSecret = Optional.of(new SecretKeySpec(secret, "HmacSHA256"));
            return this;
        }

        /** Downloads through a proxy, in place of the JVM's proxy settings. */
        public Loader proxy(Proxy proxy) {
            http = http.withProxy(ProxyServer.of(requireNonNull(proxy)));
            return this;
        }

        /**
         * Downloads through the proxy at {@code http://[USER:PASSWORD@]HOST:PORT} or {@code socks5://HOST:PORT}. For
         * https downloads, Java sends the proxy password only if it was started with
         * {@code -Djdk.http.auth.tunneling.disabledSchemes=}.
         *
         * @throws IllegalArgumentException if the URL has another form
         * @since 1.1
         */
        public Loader proxy(URI url) {
            http = http.withProxy(ProxyServer.at(url));
            return this;
        }

        /**
         * Trusts only the CA certificates in a PEM file, instead of the JVM's trust store and {@code SSL_CERT_FILE}.
         *
         * @since 1.1
         */
        public Loader authorities(Path pemFile) {
            http = http.withTls(http.tls().withCaCertificates(requireNonNull(pemFile)));
            return this;
        }

        /**
         * Sets the TLS client certificate and its private key. Both are PEM files, and they may be the same file.
         *
         * @since 1.1
         */
        public Loader clientCertificate(Path certificate, Path key) {
            http = http.withTls(http.tls().withClient(requireNonNull(certificate), requireNonNull(key)));
            return this;
        }

        /**
         * Sets the maximum number of attempts for each download, which is 3 by default. Transient failures are retried,
         * such as timeouts, checksum mismatches and HTTP 408, 429 and 5xx.
         *
         * @throws IllegalArgumentException if the number is less than 1
         */
        public Loader attempts(int attempts) {
            if (attempts < 1) throw new IllegalArgumentException("attempts must be at least 1, not " + attempts);
            http = http.withAttempts(attempts);
            return this;
        }

        /** Sets the listener for download progress. */
        public Loader progress(Progress listener) {
            this.progress = requireNonNull(listener);
            return this;
        }

        /**
         * Loads a repository from a directory or file.
         *
         * @throws RpmFormatException if it is malformed, fails a checksum, or holds neither packages nor metadata
         */
        public Repository open(Path source) throws IOException {
            return new Repository(RepositoryReader.load(
                    source,
                    options(source.toAbsolutePath().normalize().toString().replace('\\', '/'))));
        }

        /**
         * Loads a repository from an http, https or file URL.
         *
         * @throws IllegalArgumentException if it has another scheme
         */
        public Repository open(URI source) throws IOException {
            if (Urls.isFile(source)) return open(Urls.toPath(source));
            if (!Urls.isHttp(source))
                throw new IllegalArgumentException("not an http, https or file URL: " + Urls.redacted(source));
            return new Repository(RepositoryReader.load(source, options(Urls.host(source) + source.getPath())));
        }

        LoadOptions options(String source) {
            String defaultName = Arrays.stream(source.replaceFirst("(/build/[^/]+)/[^/]+/[^/]+/_builddepinfo$", "$1")
                            .split("/", -1))
                    .filter(part -> !part.matches("|repodata|repomd\\.xml|.*primary\\.(xml|sqlite).*"))
                    .reduce("repo", (first, last) -> last);
            return new LoadOptions(
                    name == null ? defaultName : name,
                    http,
                    signature == null ? null : signature::check,
                    cache,
                    indexSecret,
                    progress::update,
                    Optional.empty());
        }
    }
}
