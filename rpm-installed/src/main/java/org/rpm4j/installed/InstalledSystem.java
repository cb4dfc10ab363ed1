package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.installed.internal.database.InstallReasons;
import org.rpm4j.installed.internal.files.DatabaseSearch;
import org.rpm4j.installed.internal.files.DirectoryFiles;
import org.rpm4j.installed.internal.files.ImageFiles;
import org.rpm4j.installed.internal.files.ImageIndex;
import org.rpm4j.installed.internal.files.SystemFiles;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.RootedPaths;
import org.rpm4j.internal.text.OsRelease;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.repo.DnfConfig;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Verification;

/**
 * Read-only access to the packages installed in a root directory, an rpm database or a container image. The SQLite, NDB
 * and Berkeley DB formats are supported, and rpm itself is not needed.
 *
 * <pre>{@code
 * try (InstalledSystem system = InstalledSystem.open(Path.of("/"))) {
 *     system.packages().forEach(rpm -> System.out.println(rpm.purl()));
 *     system.damaged().forEach(System.err::println);
 * }
 * }</pre>
 *
 * <p>The input is never modified or locked, and symbolic links are resolved inside it. Each query reads the database
 * again. A damaged record is omitted from results and reported by {@link #damaged()}; if all records are damaged, the
 * query throws. Thread-safe.
 *
 * <p>Distroless Azure Linux images have a package <em>manifest</em> instead of a database. It lists packages, but not
 * their files or dependencies.
 *
 * @since 1.1
 */
public final class InstalledSystem implements Closeable {
    private final SystemFiles files;
    private final boolean databaseOnly;
    private final Database database;
    private final Limits limits;
    private final String name;
    private final Map<String, String> osRelease;
    private final List<String> warnings = new ArrayList<>();
    private volatile @Nullable List<RpmFormatException> damaged;

    private InstalledSystem(SystemFiles files, Optional<Database> given, String name, Limits limits)
            throws IOException {
        this.files = files;
        this.limits = limits;
        if (files instanceof ImageFiles image) warnings.addAll(image.warnings());
        database = given.isPresent() ? given.get() : new DatabaseSearch(files, name).find(warnings);
        this.name = name;
        databaseOnly = given.isPresent()
                || (files.status("/usr").isEmpty()
                        && files.status("/var").isEmpty()
                        && files.status("/root").isEmpty());
        Optional<DatabaseFile> release = Optional.empty();
        for (String path : OsRelease.PATHS) release = release.isPresent() || databaseOnly ? release : files.find(path);
        osRelease = release.isEmpty()
                ? (databaseOnly ? Map.of() : Distribution.fromReleaseFile(files))
                : Collections.unmodifiableMap(OsRelease.parse(release.get().readAll()));
    }

    /** A callback that receives the records of the database from {@link InstalledSystem#forEach}. */
    @FunctionalInterface
    public interface Visitor {
        /** Called once for each package and each imported {@linkplain InstalledPackage#isKey() key}. */
        void accept(InstalledPackage record) throws IOException;
    }

    /**
     * Opens a system with the default limits. Opening an image takes one pass over its layers, whose digests are
     * verified. Nothing is pulled from a registry.
     *
     * @param rootOrImage a root directory; a database file or its directory; a tar archive of a root; or an image from
     *     {@code docker save}, in the OCI layout or in skopeo's {@code dir:} form, as an archive or a directory
     * @throws RpmFormatException if there is no database, or the database or image cannot be read
     */
    public static InstalledSystem open(Path rootOrImage) throws IOException {
        return open(rootOrImage, "", Limits.defaults());
    }

    /**
     * Opens one image from an archive or directory that may contain several. If several match, the one for this
     * machine's architecture is chosen.
     *
     * @param platformOrTag a platform such as {@code linux/arm64}, a tag, or both separated by a comma
     * @throws RpmFormatException if no single image matches, or it has no readable database
     * @throws IllegalArgumentException if a platform or tag is given and the path is not an image
     */
    public static InstalledSystem open(Path image, String platformOrTag) throws IOException {
        return open(image, platformOrTag, Limits.defaults());
    }

    /**
     * Opens a root directory, database or container image with the given resource limits.
     *
     * @param platformOrTag selects an image by platform, tag, or both separated by a comma; an empty string selects the
     *     only image, or else the one for this machine's architecture
     * @throws RpmFormatException if there is no database, or the database or image cannot be read
     * @throws IllegalArgumentException if a platform or tag is given and the source is not an image
     */
    public static InstalledSystem open(Path source, String platformOrTag, Limits limits) throws IOException {
        Path real = source.toRealPath();
        boolean directory = Files.isDirectory(real);
        if (!directory && !Files.isRegularFile(real))
            throw new RpmFormatException(source.toString(), "this is neither a directory nor a regular file");
        SystemFiles files = new DirectoryFiles(directory ? source : real.resolveSibling(""), limits);
        try {
            Optional<DatabaseFile> file =
                    directory ? Optional.empty() : Optional.of(files.open("/" + real.getFileName()));
            boolean image = directory
                    ? ImageIndex.isImage(real)
                    : Database.formatOf(file.orElseThrow()).isEmpty();
            if (!image && !platformOrTag.isEmpty())
                throw new IllegalArgumentException(source + " is not an image, so it has no platforms or tags");
            if (file.isPresent() && !image)
                return new InstalledSystem(
                        files,
                        Optional.of(files.database(file.get(), "/" + real.getFileName())),
                        source.toString(),
                        limits);
            if (image) {
                files.close();
                files = openImage(source, platformOrTag, limits);
            }
            return new InstalledSystem(files, Optional.empty(), source.toString(), limits);
        } catch (IOException | RuntimeException e) {
            files.close();
            throw e;
        }
    }

    private static SystemFiles openImage(Path source, String platformOrTag, Limits limits) throws IOException {
        try {
            return ImageFiles.open(source, platformOrTag, limits);
        } catch (LinkageError e) {
            throw HostFailures.commonsCompress(source.toString(), "reading an image", e);
        } catch (OutOfMemoryError e) {
            throw HostFailures.outOfMemory(source.toString(), "the file list of this image", e);
        }
    }

    /**
     * Returns the installed packages with all their tags, in database order, excluding imported keys. Records with the
     * same NEVRA are all returned.
     */
    public List<InstalledPackage> packages() throws IOException {
        return packages(TagSelector.ALL);
    }

    /**
     * Returns the installed packages with only the selected tags, which takes far less memory than loading all tags.
     * {@link TagSelector#NEVRA} is also far faster, because it is the only selector for which the records' digests are
     * not verified.
     */
    public List<InstalledPackage> packages(TagSelector selector) throws IOException {
        return select(selector, record -> !record.isKey());
    }

    /**
     * Returns the imported OpenPGP keys ({@code gpg-pubkey} records). The {@link RpmMetadata#description()} of each
     * contains the ASCII-armoured key.
     */
    public List<InstalledPackage> keys() throws IOException {
        return select(TagSelector.ALL, InstalledPackage::isKey);
    }

    /**
     * Returns the packages that own a path, like {@code rpm -qf}. Symbolic links in parent directories are resolved, so
     * /bin/sh can match /usr/bin/sh. Files that were not installed or were replaced do not count. If no package owns
     * the path, the packages that provide it are returned. Each call scans the whole database.
     *
     * @throws RpmFormatException if the system has only a manifest
     * @throws IllegalArgumentException if the path is not absolute
     */
    public List<InstalledPackage> ownersOf(String path) throws IOException {
        if (!path.startsWith("/"))
            throw new IllegalArgumentException(
                    "a path in the system starts with /, and " + Syntax.quote(path) + " does not");
        requireFullDatabase("files");
        String wanted = resolve(path.replaceFirst("(?<=.)/+$", ""));
        List<InstalledPackage> owners = new ArrayList<>();
        List<InstalledPackage> providers = new ArrayList<>();
        forEach(TagSelector.ALL, record -> {
            if (hasInstalled(record, wanted)) owners.add(record);
            if (record.provides().stream().anyMatch(provided -> provided.name().equals(path))) providers.add(record);
        });
        return List.copyOf(owners.isEmpty() ? providers : owners);
    }

    private boolean hasInstalled(InstalledPackage record, String realPath) throws IOException {
        String name = realPath.substring(realPath.lastIndexOf('/'));
        for (FileInfo file : record.files()) {
            if (!file.path().endsWith(name) || !resolve(file.path()).equals(realPath)) continue;
            FileState state = record.fileStates().get(file.index());
            if (state == FileState.NORMAL || state == FileState.NET_SHARED) return true;
        }
        return false;
    }

    /** Resolves symbolic links in a path's parent directories. If they cannot be read, the path is only normalised. */
    private String resolve(String path) throws IOException {
        String plain = RootedPaths.follow(path, false, any -> Optional.empty());
        try {
            return databaseOnly ? plain : files.resolve(path, false);
        } catch (FileSystemException deniedOrLinkLoop) {
            return plain;
        }
    }

    private List<InstalledPackage> select(TagSelector selector, Predicate<InstalledPackage> wanted) throws IOException {
        List<InstalledPackage> found = new ArrayList<>();
        forEach(selector, record -> {
            if (wanted.test(record)) found.add(record);
        });
        return List.copyOf(found);
    }

    /**
     * Passes every record, including imported keys, to a visitor. Only one record is held in memory at a time.
     *
     * @param selector the tags to load for each record
     */
    public void forEach(TagSelector selector, Visitor visitor) throws IOException {
        scan(selector, (record, stored) -> visitor.accept(record));
    }

    private void scan(TagSelector selector, RecordReader.RawVisitor visitor) throws IOException {
        RecordReader reader = new RecordReader(database.file().name(), selector, limits, osRelease, visitor);
        List<RpmFormatException> errors = reader.read(files, database);
        if (RecordReader.checks(selector)) damaged = errors;
    }

    /**
     * Returns one exception for each damaged record. This scans the database, unless an earlier call has already
     * verified every record.
     */
    public List<RpmFormatException> damaged() throws IOException {
        if (damaged == null) forEach(TagSelector.ALL, record -> {});
        return requireNonNull(damaged);
    }

    /** Returns a warning for each additional database that was found in the system but is not used. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /**
     * Returns the fields of the system's os-release file, such as {@code ID}, or an empty map if there is no such file.
     */
    public Map<String, String> osRelease() {
        return osRelease;
    }

    /**
     * Returns the packages as a repository named {@code installed}, for a {@link Resolver}.
     *
     * @throws RpmFormatException if the system has only a manifest
     */
    public Repository repository() throws IOException {
        requireFullDatabase("dependencies");
        return Repository.of("installed", packages(RpmPackage.TAGS));
    }

    /**
     * Returns a snapshot of this system for {@link DnfConfig} and {@link Resolver}: its packages and imported keys and,
     * unless only a database was opened, its dnf configuration and history. The result stays usable after this system
     * is closed.
     *
     * @throws RpmFormatException if the system has only a manifest, or its dnf.conf is malformed
     * @since 1.2
     */
    public TargetSystem asTarget() throws IOException {
        requireFullDatabase("dependencies");
        TargetSystem.Builder builder = TargetSystem.builder();
        List<InstalledPackage> packages = new ArrayList<>();
        forEach(TargetSystem.TAGS, record -> {
            if (record.isKey())
                record.description().filter(key -> !key.isBlank()).ifPresent(builder::importKey);
            else packages.add(record);
        });
        if (!databaseOnly) {
            builder.configuration(new ConfigurationReader(files));
            dependencies().ifPresent(builder::installedAsDependencies);
        }
        if (files instanceof DirectoryFiles directory
                && directory.root().toRealPath().getParent() == null)
            builder.runningKernel(System.getProperty("os.version", "unknown"));
        return builder.installed(packages).build();
    }

    /** Returns the packages that dnf installed as dependencies, or empty if it left no readable record. */
    private Optional<Set<String>> dependencies() throws IOException {
        try {
            Optional<DatabaseFile> state = files.find(InstallReasons.DNF5_STATE);
            if (state.isPresent())
                return Optional.of(InstallReasons.fromState(state.get(), files.find(InstallReasons.DNF5_GROUPS)));
            Optional<DatabaseFile> history = files.find(InstallReasons.DNF4_HISTORY);
            return history.isEmpty()
                    ? Optional.empty()
                    : Optional.of(InstallReasons.fromHistory(
                            history.get(), files.find(InstallReasons.DNF4_HISTORY + "-wal")));
        } catch (RpmFormatException | FileSystemException unreadable) {
            // A removal says that it had no history. Nothing else needs it.
            return Optional.empty();
        }
    }

    /**
     * Verifies the files of all packages, like {@code rpm -Va}, and returns those that differ. File capabilities and
     * access control lists are not compared. Every file is hashed, by default on every core.
     *
     * @throws RpmFormatException if only a database was opened, or the system has only a manifest
     */
    public List<ChangedFile> changedFiles() throws IOException {
        return changedFiles(any -> true);
    }

    /**
     * Verifies the files of the selected packages, like {@code rpm -V}, and returns those that differ. File
     * capabilities and access control lists are not compared.
     *
     * @param filter selects the packages to verify
     * @throws RpmFormatException if only a database was opened, or the system has only a manifest
     */
    public List<ChangedFile> changedFiles(Predicate<? super InstalledPackage> filter) throws IOException {
        return changedFiles(filter, Set.of());
    }

    /**
     * Verifies the files of the selected packages without comparing some attributes, like {@code rpm -V --nomtime}.
     * Skipping {@link ChangedFile.Attribute#DIGEST} avoids reading the files.
     *
     * @throws RpmFormatException if only a database was opened, or the system has only a manifest
     * @since 1.2
     */
    public List<ChangedFile> changedFiles(
            Predicate<? super InstalledPackage> filter, Set<ChangedFile.Attribute> skipped) throws IOException {
        requireFullDatabase("files");
        if (databaseOnly)
            throw new RpmFormatException(
                    database.file().name(), "this is a database alone; open the system's root to compare its files");
        FileComparison comparison = new FileComparison(files, skipped);
        forEach(TagSelector.ALL, record -> comparison.add(record, filter.test(record)));
        return comparison.finish();
    }

    /**
     * Returns the imported keys as a keyring. They show only that a package was signed by a key which this same system
     * trusts, so check an untrusted image against keys of your own. A key that cannot be used is left out.
     *
     * @since 1.2
     */
    public Keyring keyring() throws IOException {
        Keyring.Builder builder = Keyring.builder();
        for (InstalledPackage key : keys()) {
            try {
                builder.add(
                        new ByteArrayInputStream(key.description().orElse("").getBytes(UTF_8)), key + ".asc");
            } catch (RpmFormatException unusable) {
                // A package that this key signed is then reported as signed by an unknown key.
            }
        }
        return builder.build();
    }

    /**
     * Verifies the header signature of each selected package, in database order. Together with {@link #changedFiles()},
     * this shows that the installed files are those that were signed. The location of each result is the package's
     * NEVRA.
     *
     * @param verifier a verifier with keys, such as {@code RpmVerifier.of(system.keyring())}
     * @throws RpmFormatException if the system has only a manifest
     * @since 1.2
     */
    public List<Verification> verifyHeaders(RpmVerifier verifier, Predicate<? super InstalledPackage> filter)
            throws IOException {
        requireFullDatabase("signatures");
        List<Verification> results = new ArrayList<>();
        scan(TagSelector.ALL, (record, stored) -> {
            if (!record.isKey() && filter.test(record)) results.add(verifier.verifyRecord(record.toString(), stored));
        });
        return List.copyOf(results);
    }

    private void requireFullDatabase(String wanted) throws RpmFormatException {
        if (database.format() == Database.Format.MANIFEST)
            throw new RpmFormatException(
                    database.file().name(), "a manifest does not list the " + wanted + " of its packages");
    }

    /**
     * Returns a software bill of materials (SBOM) of the installed packages. It is marked as incomplete if any record
     * is damaged.
     */
    public Sbom sbom() throws IOException {
        List<InstalledPackage> packages = packages(Sbom.TAGS);
        String subject =
                String.valueOf(Path.of(name).toAbsolutePath().normalize().getFileName());
        return new Sbom(
                new Inventory(
                        files instanceof ImageFiles ? subject : "",
                        packages,
                        osRelease,
                        files instanceof ImageFiles image ? PackageLayers.of(image, limits) : Map.of(),
                        damaged().isEmpty(),
                        database.format() != Database.Format.MANIFEST),
                Optional.empty());
    }

    /** Writes the system's {@linkplain #sbom() SBOM} as CycloneDX JSON in UTF-8, and leaves the stream open. */
    public void writeSbom(OutputStream out) throws IOException {
        sbom().writeTo(out);
    }

    /** Closes the files and deletes any temporary copies. Packages that were returned stay usable. */
    @Override
    public void close() throws IOException {
        files.close();
    }
}
