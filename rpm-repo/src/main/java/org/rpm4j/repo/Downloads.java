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
 * A set of package files to download, or to write down as a lock file.
 *
 * <pre>{@code
 * Downloads.of(resolver.install("nodejs")).writeLock(lockFile);
 * Downloads.ofLock(lockFile).saveTo(folder);
 * }</pre>
 *
 * <p>Each file is checked against its checksum and, if its repository has {@code gpgcheck}, against that repository's
 * keys. Mirrors, credentials, proxies and limits are those that the repository was loaded with. Not safe for several
 * threads.
 */
public final class Downloads {
    private List<PinnedFile> files;
    private final List<RepositoryCredentials> lenders = new ArrayList<>();
    private final List<URI> logins = new ArrayList<>();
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

    /** Judges a package file. {@code RpmVerifier::require} in rpm-verify is one. It is called from several threads. */
    @FunctionalInterface
    public interface SignatureCheck {
        /** Returns if the signature is good, and throws if it is not. */
        void check(Path file) throws IOException;
    }

    /**
     * Takes the packages of an answer. A local file that no metadata lists is read for its checksum.
     *
     * @throws IllegalArgumentException if the answer has problems
     * @throws RpmFormatException if a package has no location or no checksum
     */
    public static Downloads of(Resolution resolution) throws IOException {
        if (!resolution.isComplete())
            throw new IllegalArgumentException(
                    "the set is not complete: " + resolution.problems().get(0));
        return of(resolution.packages());
    }

    /** Takes these very packages. */
    public static Downloads of(Collection<RpmPackage> packages) throws IOException {
        List<PinnedFile> files = new ArrayList<>();
        for (RpmPackage member : packages) files.add(PinnedFile.of(member.data));
        return new Downloads(files);
    }

    /**
     * Takes the packages of a lock file. It needs no metadata and no solver. Signatures are checked against the keys at
     * the addresses that it names, if any. It holds no passwords; see {@link #credentialsOf(DnfConfig)}.
     */
    public static Downloads ofLock(Path lockFile) throws IOException {
        return new Downloads(LockJson.read(TextFiles.readAtMost(lockFile, LockJson.MAX_BYTES), lockFile.toString()));
    }

    /** Returns the text of the lock file: sorted JSON, with no credentials. */
    public String lockText() throws IOException {
        return LockJson.write(files);
    }

    /** Writes the lock file, whole or not at all. */
    public void writeLock(Path lockFile) throws IOException {
        AtomicFile.write(lockFile, lockText().getBytes(UTF_8));
    }

    /** Takes a loader's proxy, certificates, limits and attempts, in place of those that the files have. */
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

    /** Lends the password and the query of a repository's address to the files on the same server. */
    public Downloads credentialsOf(URI repository) {
        if (Urls.isHttp(repository)) logins.add(Urls.asDirectory(repository));
        return this;
    }

    /**
     * Lends the credentials, certificates and proxies of the enabled repositories to their files, without loading them.
     * A file belongs to a repository by its address or by the id. A password goes only to a server that the repository
     * names. Where the repository has {@code gpgcheck}, its keys replace those that a lock file names.
     */
    public Downloads credentialsOf(DnfConfig config) throws IOException {
        lenders.addAll(config.lenders());
        return this;
    }

    private PinnedFile withAccess(PinnedFile file) {
        PackageOrigin origin = file.withAccess(lenders).origin();
        return file.withOrigin(new PackageOrigin(
                Stream.concat(origin.mirrors().stream(), logins.stream()).toList(),
                limits == null ? origin.http() : origin.http().withLimits(limits),
                origin.keys()));
    }

    /** Requires every package to pass a check, in place of {@code gpgcheck}. */
    public Downloads requireSignature(SignatureCheck check) {
        signature = requireNonNull(check);
        return this;
    }

    /** Sets how {@code gpgcheck} judges a signature. */
    public Downloads policy(VerifyPolicy policy) {
        signatures = new Signatures(requireNonNull(policy));
        return this;
    }

    /** Sets who hears of each file's progress. Calls come from several threads, one at a time. */
    public Downloads progress(Repository.Progress listener) {
        progress = requireNonNull(listener);
        return this;
    }

    /**
     * Sets how many files are fetched at once; 4 by default. A lower {@linkplain Limits#withThreads thread limit} wins.
     */
    public Downloads parallel(int count) {
        if (count < 1) throw new IllegalArgumentException("at least 1 download must run at a time, not " + count);
        threads = count;
        return this;
    }

    /** Makes {@link #saveTo} delete the folder's other {@code *.rpm} files, once the whole set is there. */
    public Downloads prune() {
        prune = true;
        return this;
    }

    /**
     * Brings the files into a folder, which is made if need be, and returns them. A file that is already there is
     * checked and kept. A file gets its name only after its checks; one that was truncated stays hidden, and the next
     * call resumes it.
     *
     * @throws IOException for the first file that failed, after the others are done; it suppresses their failures
     */
    public List<Path> saveTo(Path folder) throws IOException {
        Map<Optional<List<URI>>, Transfer.Check> checks = new HashMap<>();
        List<PinnedFile> reachable = files.stream().map(this::withAccess).toList();
        for (PinnedFile file : reachable) {
            if (!checks.containsKey(file.origin().keys()))
                checks.put(file.origin().keys(), checkFor(file));
        }
        Files.createDirectories(folder);
        List<IOException> failures = Parallel.map(
                        reachable,
                        threadsFor(reachable),
                        file -> save(
                                file,
                                folder,
                                requireNonNull(checks.get(file.origin().keys()))))
                .stream()
                .flatMap(Optional::stream)
                .toList();
        if (!failures.isEmpty()) {
            failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
            throw failures.get(0);
        }
        List<Path> saved =
                files.stream().map(file -> folder.resolve(file.name())).toList();
        if (prune) deleteOthers(folder, Set.copyOf(saved));
        return saved;
    }

    /** Lent credentials replace a file's settings, so the limits of both count. */
    private int threadsFor(List<PinnedFile> reachable) {
        return Stream.concat(limits == null ? files.stream() : Stream.empty(), reachable.stream())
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

    private Optional<IOException> save(PinnedFile file, Path folder, Transfer.Check check) {
        try {
            new Transfer(file, folder, this::report, check).run();
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(e);
        }
    }

    private synchronized void report(String url, long bytes, OptionalLong total) {
        progress.update(url, bytes, total);
    }

    private static void deleteOthers(Path folder, Set<Path> kept) throws IOException {
        try (DirectoryStream<Path> packages = Files.newDirectoryStream(folder, "*.rpm")) {
            for (Path file : packages) {
                if (!kept.contains(file) && !Files.isDirectory(file)) Files.delete(file);
            }
        }
    }
}
