package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.download.LockReader;
import org.rpm4j.repo.internal.download.LockWriter;
import org.rpm4j.repo.internal.download.MetadataFiles;
import org.rpm4j.repo.internal.download.PinnedFile;
import org.rpm4j.repo.internal.download.RepositoryCredentials;
import org.rpm4j.repo.internal.download.Transfer;
import org.rpm4j.repo.internal.fetch.MirrorPool;
import org.rpm4j.repo.internal.fetch.Signatures;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.SigningKeys;
import org.rpm4j.repo.internal.modules.ModuleExcerpt;
import org.rpm4j.repo.internal.solver.Architectures;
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

    /** The module metadata of the packages, as YAML documents. */
    private final List<String> modules;

    /** The metadata files to copy, if this is a copy of a whole repository. */
    private @Nullable List<Document> repodata;

    private final Set<String> warnings = new LinkedHashSet<>();

    private Downloads(List<PinnedFile> files, List<String> modules) {
        this.files = files;
        this.modules = modules;
    }

    /** Merges the entries for one file, and throws if one architecture's set has two files of the same name. */
    private static List<PinnedFile> distinct(List<PinnedFile> files) throws RpmFormatException {
        Map<String, PinnedFile> merged = new LinkedHashMap<>();
        Map<String, PinnedFile> byName = new HashMap<>();
        for (PinnedFile file : files) {
            for (String arch : file.arches().isEmpty() ? List.of("") : file.arches()) {
                PinnedFile other = byName.putIfAbsent(arch + "/" + file.name(), file);
                if (other != null && !other.checksum().equals(file.checksum()))
                    throw new RpmFormatException(
                            file.name(),
                            "this is the name of two files, "
                                    + other.sources().all().get(0) + " and "
                                    + file.sources().all().get(0));
            }
            // The sets of two architectures may take the same file from different repositories.
            merged.merge(
                    file.checksum() + file.name() + (file.arches().isEmpty() ? "" : " " + file.repository()),
                    file,
                    (first, second) -> first.withArches(Stream.concat(first.arches().stream(), second.arches().stream())
                            .distinct()
                            .toList()));
        }
        return List.copyOf(merged.values());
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
     * Creates a download set for the packages that a transaction adds.
     *
     * @throws RpmFormatException if a package has no location or no checksum
     * @throws IllegalArgumentException if the transaction has problems
     * @since 1.2
     */
    public static Downloads of(Transaction transaction) throws IOException {
        return of(transaction.resolution());
    }

    /**
     * Creates a download set for exactly the given packages, without adding their dependencies.
     *
     * @throws RpmFormatException if a package has no location or no checksum, or if two different files have the same
     *     name
     */
    public static Downloads of(Collection<RpmPackage> packages) throws IOException {
        Set<Document> documents = new LinkedHashSet<>();
        packages.forEach(pkg -> documents.addAll(pkg.modules));
        Limits limits = packages.stream()
                .findFirst()
                .map(pkg -> pkg.data.origin().http().limits())
                .orElse(Limits.defaults());
        Set<String> warnings = new LinkedHashSet<>();
        Downloads downloads = new Downloads(
                distinct(pin(packages)),
                ModuleExcerpt.of(packages.stream().map(pkg -> pkg.data).toList(), documents, limits, warnings::add));
        downloads.warnings.addAll(warnings);
        return downloads;
    }

    private static List<PinnedFile> pin(Collection<RpmPackage> packages) throws IOException {
        List<PinnedFile> files = new ArrayList<>();
        for (RpmPackage pkg : packages) files.add(PinnedFile.of(pkg.data, pkg.publicUrl));
        return files;
    }

    /**
     * Creates a download set that copies a repository, like {@code dnf reposync --download-metadata}. {@link #saveTo}
     * puts each package at its path in the repository, and then copies the metadata unchanged, with its signature.
     * Packages that dnf's configuration excludes are left out.
     *
     * @since 1.2
     */
    public static Downloads ofRepository(Repository repository) throws IOException {
        Set<PackageData> excluded = repository.data.rules().excludedFrom(repository.data.packages());
        Map<String, PinnedFile> byPath = new LinkedHashMap<>();
        pin(repository.packages().stream()
                        .filter(pkg -> !excluded.contains(pkg.data))
                        .toList())
                .forEach(file -> byPath.putIfAbsent(file.relativePath(), file));
        Downloads downloads = new Downloads(List.copyOf(byPath.values()), List.of());
        if (!excluded.isEmpty())
            downloads.warnings.add(repository.name() + ": the configuration excludes " + excluded.size()
                    + " of its packages, which the copied metadata still lists");
        long elsewhere = byPath.values().stream()
                .filter(file -> file.sources().isOutsideRepository())
                .count();
        if (elsewhere > 0)
            downloads.warnings.add(
                    repository.name() + ": its metadata locates " + elsewhere
                            + " packages outside the repository, so dnf will not find them in the copy; write new metadata for the copy with createrepo");
        downloads.repodata = repository.data.documents(Document.REPODATA);
        return downloads;
    }

    /**
     * Combines the sets for several architectures, to write them as one lock file. Settings are not carried over.
     *
     * @param byArch the set for each target architecture
     * @see #onlyArch
     * @since 1.2
     */
    public static Downloads ofArches(Map<String, Downloads> byArch) throws IOException {
        List<PinnedFile> files = new ArrayList<>();
        new TreeMap<>(byArch)
                .forEach((arch, set) -> set.files.forEach(file -> files.add(file.withArches(List.of(arch)))));
        Downloads all = new Downloads(
                distinct(files),
                byArch.values().stream()
                        .flatMap(set -> set.modules.stream())
                        .distinct()
                        .sorted()
                        .toList());
        new TreeMap<>(byArch).values().forEach(set -> all.warnings.addAll(set.warnings));
        return all;
    }

    /**
     * Creates a download set from a lock file of any format, without loading metadata or resolving. If the lock file
     * has keys, signatures are verified against them. A lock file holds no passwords; supply them with
     * {@link #credentialsOf(DnfConfig)}.
     *
     * @throws RpmFormatException if the file is malformed or has a newer format version
     */
    public static Downloads ofLock(Path lockFile) throws IOException {
        LockReader.Lock lock =
                LockReader.read(TextFiles.readAtMost(lockFile, LockReader.MAX_BYTES), lockFile.toString());
        Downloads downloads = new Downloads(distinct(lock.files()), lock.modules());
        downloads.warnings.addAll(lock.warnings());
        return downloads;
    }

    /**
     * Keeps only the set for one architecture. If there is only one set, it checks that the packages fit.
     *
     * @throws IllegalArgumentException if there is no set for this architecture
     * @since 1.2
     */
    public Downloads onlyArch(String arch) {
        List<String> known = files.stream()
                .flatMap(file -> file.arches().stream())
                .distinct()
                .sorted()
                .toList();
        for (PinnedFile file : known.isEmpty() ? files : List.<PinnedFile>of()) {
            if (!file.nevra().isEmpty()
                    && !Architectures.canInstall(
                            arch, file.nevra().substring(file.nevra().lastIndexOf('.') + 1)))
                throw new IllegalArgumentException(
                        "the lock file has no set for " + Syntax.quote(arch) + ": it lists " + file.nevra());
        }
        if (known.isEmpty()) return this;
        if (!known.contains(arch))
            throw new IllegalArgumentException(
                    "the lock file has no set for " + Syntax.quote(arch) + ", only for " + String.join(", ", known));
        files = files.stream()
                .filter(file -> file.arches().isEmpty() || file.arches().contains(arch))
                .toList();
        return this;
    }

    /**
     * Fetches the files of some repositories from another server or directory, and from nowhere else. Checksums and
     * signatures are verified as before. A lock file of format 1 has no paths, so the last few segments of each URL are
     * tried.
     *
     * @param repository a repository id, or a glob pattern such as {@code *}
     * @param baseUrl the http, https or file URL of a copy of the repository, which may contain credentials
     * @throws IllegalArgumentException if no file is from a matching repository, or the URL has another scheme
     * @since 1.2
     */
    public Downloads mirror(String repository, URI baseUrl) {
        if (!Urls.isHttp(baseUrl) && !Urls.isFile(baseUrl))
            throw new IllegalArgumentException("not an http, https or file URL: " + Urls.redacted(baseUrl));
        if (!files.isEmpty() && files.stream().noneMatch(file -> Glob.matches(repository, file.repository())))
            throw new IllegalArgumentException(
                    "no package is from the repository " + Syntax.quote(repository) + "; they are from "
                            + files.stream()
                                    .map(PinnedFile::repository)
                                    .distinct()
                                    .sorted()
                                    .collect(Collectors.joining(", ")));
        files = files.stream()
                .map(file -> Glob.matches(repository, file.repository())
                        ? file.withSources(file.sources().onMirror(baseUrl))
                        : file)
                .toList();
        return credentialsOf(baseUrl);
    }

    /**
     * Returns the warnings so far, such as one for a lock file that still depends on this machine.
     *
     * @since 1.2
     */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /**
     * Returns the text of the lock file: sorted JSON with the URLs, checksums, signing keys and module metadata, and no
     * credentials. This fetches the keys. See {@link #warnings()} afterwards.
     */
    public String lockText() throws IOException {
        return LockWriter.write(files, modules, warnings::add);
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
     * That includes files that this class did not put there. A {@code modules.yaml} is replaced or deleted too. In a
     * copy of a repository, superseded metadata files are deleted.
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
     * <p>If some packages belong to modules, their metadata is added to {@code modules.yaml} in the directory.
     * {@link Repodata} picks it up, and dnf needs it.
     *
     * @param directory the target directory, which is created if necessary
     * @return the paths of all files in the set
     * @throws IOException the first failure, after all other downloads have finished; their failures are attached as
     *     suppressed exceptions
     */
    public List<Path> saveTo(Path directory) throws IOException {
        List<PinnedFile> wanted = repodata != null
                ? files
                : distinct(
                        files.stream().map(file -> file.withArches(List.of())).toList());
        MirrorPool mirrors = new MirrorPool();
        Map<Optional<SigningKeys>, Transfer.Check> checks = new HashMap<>();
        List<PinnedFile> authenticated =
                wanted.stream().map(this::withCredentials).toList();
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
                                targetOf(file, directory),
                                mirrors,
                                requireNonNull(checks.get(file.origin().keys()))))
                .stream()
                .flatMap(Optional::stream)
                .toList();
        if (!failures.isEmpty()) {
            failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
            throw failures.get(0);
        }
        List<Path> saved =
                wanted.stream().map(file -> targetOf(file, directory)).toList();
        MetadataFiles.writeModules(modules, directory, prune, limits == null ? Limits.defaults() : limits);
        if (repodata == null) MetadataFiles.warnOfUnlistedModularPackages(saved, modules, warnings::add);
        if (repodata != null) MetadataFiles.copyRepodata(repodata, directory, warnings::add);
        if (prune) deleteOthers(directory, Set.copyOf(saved));
        if (prune && repodata != null) MetadataFiles.deleteOtherRepodata(repodata, directory);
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
                new SigningKeys(
                        origin.keys().get().urls().stream()
                                .map(origin::withSecrets)
                                .toList(),
                        origin.keys().get().files()),
                origin.http())::checkPackage;
    }

    private Optional<IOException> save(PinnedFile file, Path target, MirrorPool mirrors, Transfer.Check check) {
        try {
            if (repodata != null) Files.createDirectories(target.resolveSibling(""));
            new Transfer(file, target, mirrors, this::report, check).run();
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of(e);
        }
    }

    private synchronized void report(String url, long bytes, OptionalLong total) {
        progress.update(url, bytes, total);
    }

    private void deleteOthers(Path directory, Set<Path> kept) throws IOException {
        try (Stream<Path> all = Files.walk(directory.resolve("."), repodata == null ? 1 : Integer.MAX_VALUE)) {
            Set<Path> normal = kept.stream().map(Path::normalize).collect(Collectors.toSet());
            for (Path file : all.toList()) {
                if (file.toString().endsWith(".rpm") && !normal.contains(file.normalize()) && !Files.isDirectory(file))
                    Files.delete(file);
            }
        }
    }

    private Path targetOf(PinnedFile file, Path directory) {
        return directory.resolve(repodata == null ? file.name() : file.relativePath());
    }
}
