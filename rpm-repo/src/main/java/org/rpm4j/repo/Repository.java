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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.ProxyServer;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;
import org.rpm4j.repo.internal.rpmmd.RepositoryReader;

/**
 * A named list of binary and source packages, in memory or mapped from a cache. Immutable, and needs no closing.
 *
 * <p>Its source may be a folder with {@code repodata/repomd.xml}, the http(s) address of one, a folder of package
 * files, a bare primary.xml or primary.sqlite, or a folder that holds only that. Metadata may be plain or in gzip,
 * bzip2, xz, zstd or zchunk, and its checksums are enforced. File lists stay at the source until a {@link Resolver}
 * needs a path from them.
 */
public final class Repository {
    /** The priority of a repository that was given none, as in dnf. */
    public static final int DEFAULT_PRIORITY = RepositoryData.DEFAULT_PRIORITY;

    final RepositoryData data;
    private final List<RpmPackage> packages;

    Repository(RepositoryData data) {
        this(data, data.packages().stream().map(RpmPackage::new).toList());
    }

    private Repository(RepositoryData data, List<RpmPackage> packages) {
        this.data = data;
        this.packages = packages;
    }

    /**
     * Loads a folder or file with the default settings.
     *
     * @throws RpmFormatException if it is malformed, fails a checksum, or holds neither packages nor metadata
     */
    public static Repository open(Path source) throws IOException {
        return loader().open(source);
    }

    /** Loads an http, https or file address with the default settings, which have no cache. */
    public static Repository open(URI source) throws IOException {
        return loader().open(source);
    }

    /**
     * Returns a repository of packages whose headers were already read, such as an upload to resolve against others.
     * All their paths stay in memory.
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
     * Returns the name. Unless the loader was given one, it is the last part of the source that is not that of a
     * metadata file.
     */
    public String name() {
        return data.name();
    }

    /** Returns the path or address that this was loaded from. */
    public String location() {
        return data.location();
    }

    /**
     * Returns the priority. As in dnf the lower number wins, whatever the versions; among equals the newest version
     * does.
     */
    public int priority() {
        return data.priority();
    }

    /** Returns the same packages under another priority. */
    public Repository withPriority(int priority) {
        return new Repository(data.withPriority(priority), packages);
    }

    /**
     * Returns the repository as a mirror of a public one. Answers then link each package there, but it is still read
     * from here. The packages are new ones, and the address loses any password and query.
     *
     * @throws IllegalArgumentException if the address is not http or https
     */
    public Repository withPublicUrl(URI folder) {
        if (!Urls.isHttp(folder))
            throw new IllegalArgumentException("a public address must be http or https: " + Urls.redacted(folder));
        String base = RepositoryRoot.asDirectory(Urls.redacted(folder));
        return new Repository(
                data,
                data.packages().stream()
                        .map(member -> new RpmPackage(
                                member, member.href().isEmpty() ? "" : base + Urls.escapePath(relative(member))))
                        .toList());
    }

    /** A package of a folder or of a catalog has its whole path, and one of metadata the part below the root. */
    private String relative(PackageData member) {
        if (!member.base().isEmpty()) return member.href();
        String path = member.href().replace(File.separatorChar, '/');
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

    /** Returns the packages in the order of the source. */
    public List<RpmPackage> packages() {
        return packages;
    }

    /** Returns a line for each thing that was passed over, such as an unreadable package file. */
    public List<String> warnings() {
        return data.warnings();
    }

    /**
     * Returns false if some package file of a folder could not be read. A resolver then answers as if that file were
     * not there.
     */
    public boolean isComplete() {
        return data.complete();
    }

    @Override
    public String toString() {
        return name() + " (" + packages.size() + " packages)";
    }

    /** Judges the signature of repomd.xml. {@code RpmVerifier::requireDetached} in rpm-verify is one. */
    @FunctionalInterface
    public interface SignatureCheck {
        /** Returns if the signature is good, and throws if it is not. */
        void check(String name, byte[] data, byte[] signature) throws IOException;
    }

    /** Hears how downloads go, on the thread that asked for them. */
    @FunctionalInterface
    public interface Progress {
        /** Tells how many bytes of a file have come, and its size if the server gave one. */
        void update(String url, long bytes, OptionalLong total);
    }

    /** The settings for loading repositories. Not safe for several threads. */
    public static final class Loader {
        private @Nullable String name;
        private Http http = Http.of(Limits.defaults());
        private @Nullable SignatureCheck signature;
        private @Nullable Path cache;

        private Progress progress = (url, bytes, total) -> {};

        private Loader() {}

        /** Sets the repository's name. */
        public Loader name(String name) {
            this.name = requireNonNull(name);
            return this;
        }

        /** Sets the limits of size and time. */
        public Loader limits(Limits limits) {
            http = http.withLimits(requireNonNull(limits));
            return this;
        }

        /** Refuses a source that has no repomd.xml.asc, or one that the check refuses. */
        public Loader requireSignature(SignatureCheck check) {
            this.signature = requireNonNull(check);
            return this;
        }

        /**
         * Keeps downloaded metadata in a folder, with an index of each repository that later loads map and do not
         * parse. Processes may share the folder, and anything in it may be deleted. Whoever can write there can forge
         * an index, so none is used where a signature is required.
         */
        public Loader cache(Path folder) {
            this.cache = requireNonNull(folder);
            return this;
        }

        /** Downloads through a proxy, in place of the JVM's proxy settings. */
        public Loader proxy(Proxy proxy) {
            http = http.withProxy(ProxyServer.of(requireNonNull(proxy)));
            return this;
        }

        /**
         * Downloads through the proxy at {@code http://[USER:PASSWORD@]HOST:PORT} or {@code socks5://HOST:PORT}. For an
         * https address, Java sends the password only under {@code -Djdk.http.auth.tunneling.disabledSchemes=}.
         *
         * @throws IllegalArgumentException if the address has another form
         */
        public Loader proxy(URI address) {
            http = http.withProxy(ProxyServer.at(address));
            return this;
        }

        /** Trusts only the authorities in a PEM file, in place of the JVM's and those in {@code SSL_CERT_FILE}. */
        public Loader authorities(Path pemFile) {
            http = http.withTls(http.tls().trusting(requireNonNull(pemFile)));
            return this;
        }

        /** Shows servers a certificate. Both files are in PEM form, and may be the same. */
        public Loader clientCertificate(Path certificate, Path key) {
            http = http.withTls(http.tls().withClient(requireNonNull(certificate), requireNonNull(key)));
            return this;
        }

        /** Sets how often a download is tried after a failure that may pass; 3 in all by default. */
        public Loader attempts(int attempts) {
            if (attempts < 1) throw new IllegalArgumentException("attempts must be at least 1, not " + attempts);
            http = http.withAttempts(attempts);
            return this;
        }

        /** Sets who hears of the progress of downloads. */
        public Loader progress(Progress listener) {
            this.progress = requireNonNull(listener);
            return this;
        }

        /** Loads a folder or file. */
        public Repository open(Path source) throws IOException {
            return new Repository(RepositoryReader.load(
                    source,
                    options(source.toAbsolutePath().normalize().toString().replace('\\', '/'))));
        }

        /**
         * Loads an http, https or file address.
         *
         * @throws IllegalArgumentException if it has another scheme
         */
        public Repository open(URI source) throws IOException {
            if (Urls.isFile(source)) return open(Urls.toPath(source));
            if (!Urls.isHttp(source))
                throw new IllegalArgumentException("not an http, https or file address: " + Urls.redacted(source));
            return new Repository(RepositoryReader.load(source, options(Urls.host(source) + source.getPath())));
        }

        LoadOptions options(String source) {
            String natural = Arrays.stream(source.replaceFirst("(/build/[^/]+)/[^/]+/[^/]+/_builddepinfo$", "$1")
                            .split("/", -1))
                    .filter(part -> !part.matches("|repodata|repomd\\.xml|.*primary\\.(xml|sqlite).*"))
                    .reduce("repo", (first, last) -> last);
            return new LoadOptions(
                    name == null ? natural : name,
                    http,
                    signature == null ? null : signature::check,
                    cache,
                    progress::update,
                    Optional.empty());
        }
    }
}
