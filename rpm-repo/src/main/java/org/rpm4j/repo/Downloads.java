package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.download.LockJson;
import org.rpm4j.repo.internal.download.PinnedFile;
import org.rpm4j.repo.internal.download.RepositoryCredentials;
import org.rpm4j.repo.internal.download.Transfer;
import org.rpm4j.repo.internal.fetch.Signatures;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.verify.VerifyPolicy;

/**
 * Downloads and verifies a set of package files, or records them in a lock file so that the same files can be
 * downloaded later.
 *
 * <pre>{@code
 * Resolver resolver = Resolver.of(DnfConfig.read(Path.of("rocky.repo")).releasever("9").load());
 * Downloads.of(resolver.install("nodejs")).writeLock(Path.of("rpms.lock.json"));
 *
 * // Later, without loading any metadata:
 * List<Path> files = Downloads.ofLock(Path.of("rpms.lock.json")).saveTo(Path.of("rpms"));
 * }</pre>
 *
 * <p>Each file is verified against its checksum and, if its repository has {@code gpgcheck}, against that repository's
 * keys. Without {@code gpgcheck} or {@link #requireSignature}, no signature is checked. Downloads use the mirrors,
 * credentials, proxies and limits that the repository was loaded with.
 *
 * <p>The setters modify this object and return it. It is not thread-safe.
 *
 * @since 1.1
 */
public final class Downloads {
    private List<PinnedFile> files;
    private final List<RepositoryCredentials> credentials = new ArrayList<>();
    private final List<URI> credentialUrls = new ArrayList<>();
    private @Nullable SignatureCheck signature;
    private Signatures signatures = Signatures.DEFAULT;
    private Repository.Progress progress = (url, bytes, total) -> {};
    private int threads = 4;
    private @Nullable Limits limits;
    private boolean prune;

    private Downloads(List<PinnedFile> files) throws RpmFormatException {
        Map<String, PinnedFile> byName = new LinkedHashMap<>();
        for (PinnedFile file : files) {
            PinnedFile other = byName.putIfAbsent(file.name(), file);
            if (other != null && !other.checksum().equals(file.checksum()))
                throw new RpmFormatException(
                        file.name(),
                        "this is the name of two files, " + other.urls().get(0) + " and "
                                + file.urls().get(0));
        }
        this.files = List.copyOf(byName.values());
    }

    /**
     * Verifies the signature of a package file, for example {@code RpmVerifier::require}. It is called from several
     * threads concurrently.
     */
    @FunctionalInterface
    public interface SignatureCheck {
        /**
         * Returns normally if the signature is acceptable.
         *
         * @throws IOException to reject the file
         */
        void check(Path file) throws IOException;
    }

    /**
     * Creates a download set for the packages of a resolution. A local file that no metadata lists is read to compute
     * its checksum.
     *
     * @throws RpmFormatException if a package has no location or no checksum
     * @throws IllegalArgumentException if the resolution has problems
     */
    public static Downloads of(Resolution resolution) throws IOException {
        if (!resolution.isComplete())
            throw new IllegalArgumentException(
                    "the set is not complete: " + resolution.problems().get(0));
        return of(resolution.packages());
    }

    /**
     * Creates a download set for exactly the given packages, without adding their dependencies.
     *
     * @throws RpmFormatException if a package has no location or no checksum, or if two different files have the same
     *     name
     */
    public static Downloads of(Collection<RpmPackage> packages) throws IOException {
        List<PinnedFile> files = new ArrayList<>();
        for (RpmPackage pkg : packages) files.add(PinnedFile.of(pkg.data));
        return new Downloads(files);
    }

    /**
     * Creates a download set from a lock file, without loading metadata or resolving. If the lock file lists key URLs,
     * signatures are verified against those keys. A lock file holds no passwords; supply them with
     * {@link #credentialsOf(DnfConfig)}.
     *
     * @throws RpmFormatException if the file is malformed or has a newer format version
     */
    public static Downloads ofLock(Path lockFile) throws IOException {
        return new Downloads(LockJson.read(TextFiles.readAtMost(lockFile, LockJson.MAX_BYTES), lockFile.toString()));
    }

    /** Returns the text of the lock file: sorted JSON, with no credentials. */
    public String lockText() throws IOException {
        return LockJson.write(files);
    }

    /** Writes the lock file atomically. */
    public void writeLock(Path lockFile) throws IOException {
        AtomicFile.write(lockFile, lockText().getBytes(UTF_8));
    }

    /**
     * Uses the proxy, certificates, limits and number of attempts of a loader, instead of those that the repositories
     * were loaded with.
     */
    public Downloads settingsOf(Repository.Loader loader) {
        Http http = loader.options("").http();
        files = files.stream()
                .map(file -> file.withOrigin(new PackageOrigin(
                        file.origin().mirrors(), http, file.origin().keys())))
                .toList();
        return this;
    }

    /**
     * Sets the limits on size, time and {@linkplain Limits#withThreads threads}, in place of those that the
     * repositories were loaded with.
     *
     * @return this object
     * @since 1.2
     */
    public Downloads limits(Limits limits) {
        this.limits = requireNonNull(limits);
        return this;
    }

    /**
     * Uses the user name, password and query string of a repository URL for the files on the same server. A URL that is
     * not http or https is ignored.
     */
    public Downloads credentialsOf(URI repository) {
        if (Urls.isHttp(repository)) credentialUrls.add(Urls.asDirectory(repository));
        return this;
    }

    /**
     * Uses the credentials, certificates and proxies of the enabled repositories for their files, without loading any
     * metadata. A file is matched to a repository by its URL or by the repository id. A password is sent only to a
     * server that the repository's configuration names. If the repository has {@code gpgcheck}, its keys replace those
     * listed in a lock file.
     */
    public Downloads credentialsOf(DnfConfig config) throws IOException {
        credentials.addAll(config.credentials());
        return this;
    }

    private PinnedFile withCredentials(PinnedFile file) {
        PackageOrigin origin = file.withCredentials(credentials).origin();
        return file.withOrigin(new PackageOrigin(
                Stream.concat(origin.mirrors().stream(), credentialUrls.stream())
                        .toList(),
                limits == null ? origin.http() : origin.http().withLimits(limits),
                origin.keys()));
    }

    /** Requires every package to pass the given signature check, which replaces {@code gpgcheck}. */
    public Downloads requireSignature(SignatureCheck check) {
        signature = requireNonNull(check);
        return this;
    }

    /** Sets the policy for verifying package signatures under {@code gpgcheck}. */
    public Downloads policy(VerifyPolicy policy) {
        signatures = new Signatures(requireNonNull(policy));
        return this;
    }

    /** Sets the listener for the progress of each file. It is called from several threads, but never concurrently. */
    public Downloads progress(Repository.Progress listener) {
        progress = requireNonNull(listener);
        return this;
    }

    /**
     * Sets the number of concurrent downloads, which is 4 by default. A lower {@linkplain Limits#withThreads thread
     * limit} takes precedence.
     *
     * @throws IllegalArgumentException if the count is less than 1
     */
    public Downloads parallel(int count) {
        if (count < 1) throw new IllegalArgumentException("at least 1 download must run at a time, not " + count);
        threads = count;
        return this;
    }

    /**
     * Makes {@link #saveTo} delete every other {@code *.rpm} file in the directory, after all downloads have succeeded.
     * That includes files that this class did not put there.
     */
    public Downloads prune() {
        prune = true;
        return this;
    }

    /**
     * Downloads the files into a directory. A file that is already there is verified and kept, or downloaded again if
     * its checksum differs. A file gets its final name only after it has been verified. An interrupted download stays
     * in a hidden {@code .part} file, and the next call resumes it.
     *
     * @param directory the target directory, which is created if necessary
     * @return the paths of all files in the set
     * @throws IOException the first failure, after all other downloads have finished; their failures are attached as
     *     suppressed exceptions
     */
    public List<Path> saveTo(Path directory) throws IOException {
        Map<Optional<List<URI>>, Transfer.Check> checks = new HashMap<>();
        List<PinnedFile> authenticated =
                files.stream().map(this::withCredentials).toList();
        for (PinnedFile file : authenticated) {
            if (!checks.containsKey(file.origin().keys()))
                checks.put(file.origin().keys(), checkFor(file));
        }
        Files.createDirectories(directory);
        List<IOException> failures = Parallel.map(
                        authenticated,
                        threadsFor(authenticated),
                        file -> save(
                                file,
                                directory,
                                requireNonNull(checks.get(file.origin().keys()))))
                .stream()
                .flatMap(Optional::stream)
                .toList();
        if (!failures.isEmpty()) {
            failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
            throw failures.get(0);
        }
        List<Path> saved =
                files.stream().map(file -> directory.resolve(file.name())).toList();
        if (prune) deleteOthers(directory, Set.copyOf(saved));
        return saved;
    }

    /** Returns the thread count. Matching credentials replace a file's HTTP settings, so the limits of both apply. */
    private int threadsFor(List<PinnedFile> authenticated) {
        return Stream.concat(limits == null ? files.stream() : Stream.empty(), authenticated.stream())
                .mapToInt(file -> Parallel.threads(file.origin().http().limits(), threads))
                .min()
                .orElse(1);
    }

    private Transfer.Check checkFor(PinnedFile file) throws IOException {
        PackageOrigin origin = file.origin();
        if (signature != null) return signature::check;
        if (origin.keys().isEmpty()) return any -> {};
        return signatures.of(
                file.repository(),
                origin.keys().get().stream().map(origin::withSecrets).toList(),
                origin.http())::checkPackage;
    }

    private Optional<IOException> save(PinnedFile file, Path directory, Transfer.Check check) {
        try {
            new Transfer(file, directory, this::report, check).run();
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(e);
        }
    }

    private synchronized void report(String url, long bytes, OptionalLong total) {
        progress.update(url, bytes, total);
    }

    private static void deleteOthers(Path directory, Set<Path> kept) throws IOException {
        try (DirectoryStream<Path> packages = Files.newDirectoryStream(directory, "*.rpm")) {
            for (Path file : packages) {
                if (!kept.contains(file) && !Files.isDirectory(file)) Files.delete(file);
            }
        }
    }
}
