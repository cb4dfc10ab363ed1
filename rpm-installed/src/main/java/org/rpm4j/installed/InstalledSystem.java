package org.rpm4j.installed;

import static java.util.Objects.requireNonNull;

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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.DatabaseFile;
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
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;

/**
 * The packages that are installed in a root folder, a database or a container image.
 *
 * <pre>{@code
 * try (InstalledSystem system = InstalledSystem.open(rootOrImage)) {
 *     system.packages().forEach(rpm -> System.out.println(rpm.purl()));
 *     system.damaged().forEach(System.err::println);
 * }
 * }</pre>
 *
 * <p>Nothing is written or locked beside the input, and no link leads out of it. Each call reads the database anew. A
 * damaged record is left out of every answer and is in {@link #damaged()}; if no record can be read, the call throws.
 * Safe for several threads.
 */
public final class InstalledSystem implements Closeable {
    private final SystemFiles files;
    private final boolean bare;
    private final Database database;
    private final Limits limits;
    private final Map<String, String> osRelease;
    private final List<String> warnings = new ArrayList<>();
    private volatile @Nullable List<RpmFormatException> damaged;

    private InstalledSystem(SystemFiles files, Optional<Database> given, String name, Limits limits)
            throws IOException {
        this.files = files;
        this.limits = limits;
        database = given.isPresent() ? given.get() : new DatabaseSearch(files, name).find(warnings);
        bare = given.isPresent()
                || (files.status("/usr").isEmpty()
                        && files.status("/var").isEmpty()
                        && files.status("/root").isEmpty());
        Optional<DatabaseFile> release = Optional.empty();
        for (String path : OsRelease.PATHS) release = release.isPresent() || bare ? release : files.find(path);
        osRelease = release.isEmpty()
                ? Map.of()
                : Collections.unmodifiableMap(OsRelease.parse(release.get().readAll()));
    }

    /** Takes one record. */
    @FunctionalInterface
    public interface Visitor {
        /** Is called for each package, and for each {@link InstalledPackage#isKey() key}. */
        void accept(InstalledPackage record) throws IOException;
    }

    /**
     * Opens a root folder; a database or its folder; or an image from {@code docker save} or in the OCI layout, as an
     * archive or a folder. An image costs one pass over its layers, whose digests are checked. Nothing is pulled from a
     * registry.
     *
     * @throws RpmFormatException if there is no database, or it or the image cannot be read
     */
    public static InstalledSystem open(Path rootOrImage) throws IOException {
        return open(rootOrImage, "", Limits.defaults());
    }

    /**
     * Opens the image with a platform, such as {@code linux/arm64}, a tag, or both with a comma between. Where that
     * leaves several, it is the one for this machine.
     */
    public static InstalledSystem open(Path image, String platformOrTag) throws IOException {
        return open(image, platformOrTag, Limits.defaults());
    }

    /** Opens a system under other limits. An empty platform is the default one. */
    public static InstalledSystem open(Path source, String platformOrTag, Limits limits) throws IOException {
        Path real = source.toRealPath();
        boolean folder = Files.isDirectory(real);
        if (!folder && !Files.isRegularFile(real))
            throw new RpmFormatException(source.toString(), "this is neither a folder nor a regular file");
        SystemFiles files = new DirectoryFiles(folder ? source : real.resolveSibling(""), limits);
        try {
            Optional<DatabaseFile> file = folder ? Optional.empty() : Optional.of(files.open("/" + real.getFileName()));
            boolean image = folder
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
     * Returns the packages with all their tags, in the database's order and without the keys. Two records with one
     * NEVRA both count.
     */
    public List<InstalledPackage> packages() throws IOException {
        return packages(TagSelector.ALL);
    }

    /**
     * Returns the packages with only some tags, which is far smaller. {@link TagSelector#NEVRA} is also far faster,
     * because it alone does not check the records' digests.
     */
    public List<InstalledPackage> packages(TagSelector selector) throws IOException {
        return select(selector, record -> !record.isKey());
    }

    /** Returns the imported keys. The {@link RpmMetadata#description()} of each is its armoured text. */
    public List<InstalledPackage> keys() throws IOException {
        return select(TagSelector.ALL, InstalledPackage::isKey);
    }

    /**
     * Returns the packages that installed a path, also under another name that links to its folder; or else those that
     * provide it, as {@code rpm -qf} does. A file that was left out or replaced does not count.
     *
     * @throws IllegalArgumentException if the path is not absolute
     */
    public List<InstalledPackage> ownersOf(String path) throws IOException {
        if (!path.startsWith("/"))
            throw new IllegalArgumentException(
                    "a path in the system starts with /, and " + Syntax.quote(path) + " does not");
        requireDetail("files");
        String wanted = real(path.replaceFirst("(?<=.)/+$", ""));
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
            if (!file.path().endsWith(name) || !real(file.path()).equals(realPath)) continue;
            FileState state = record.fileStates().get(file.index());
            if (state == FileState.NORMAL || state == FileState.NET_SHARED) return true;
        }
        return false;
    }

    /** Where the links cannot be seen, a path stands for itself. */
    private String real(String path) throws IOException {
        String plain = RootedPaths.follow(path, false, any -> Optional.empty());
        try {
            return bare ? plain : files.real(path, false);
        } catch (FileSystemException closedOrLooping) {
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

    /** Visits every record, keys too, with one in memory at a time. */
    public void forEach(TagSelector selector, Visitor visitor) throws IOException {
        RecordReader reader = new RecordReader(database.file().name(), selector, limits, osRelease, visitor);
        List<RpmFormatException> errors = reader.read(database);
        if (RecordReader.checks(selector)) damaged = errors;
    }

    /**
     * Returns an error for each record that is damaged. Unless an earlier call has checked every record, this one does.
     */
    public List<RpmFormatException> damaged() throws IOException {
        if (damaged == null) forEach(TagSelector.ALL, record -> {});
        return requireNonNull(damaged);
    }

    /** Returns a line for each other database of the system, which is not read. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns the fields of the system's os-release, such as {@code ID}; none if it has no such file. */
    public Map<String, String> osRelease() {
        return osRelease;
    }

    /**
     * Returns the packages as a repository named {@code installed}, for a {@link Resolver}.
     *
     * @throws RpmFormatException if the system has only a manifest
     */
    public Repository repository() throws IOException {
        requireDetail("dependencies");
        return Repository.of("installed", packages(RpmPackage.TAGS));
    }

    /**
     * Returns the files that differ from their packages, as {@code rpm -Va} judges them, but for capabilities and
     * access control lists, which are not compared. It hashes every file, on every core.
     *
     * @throws RpmFormatException if only a database was opened, or the system has only a manifest
     */
    public List<ChangedFile> changedFiles() throws IOException {
        return changedFiles(any -> true);
    }

    /** Does the same for some packages. */
    public List<ChangedFile> changedFiles(Predicate<? super InstalledPackage> among) throws IOException {
        requireDetail("files");
        if (bare)
            throw new RpmFormatException(
                    database.file().name(), "this is a database alone; open the system's root to compare its files");
        FileComparison comparison = new FileComparison(files);
        forEach(TagSelector.ALL, record -> comparison.add(record, among.test(record)));
        return comparison.finish();
    }

    private void requireDetail(String wanted) throws RpmFormatException {
        if (database.format() == Database.Format.MANIFEST)
            throw new RpmFormatException(
                    database.file().name(), "a manifest does not list the " + wanted + " of its packages");
    }

    /** Returns a bill of the packages. If a record is damaged, it says that it is incomplete. */
    public Sbom sbom() throws IOException {
        return new Sbom(
                packages(Sbom.TAGS), osRelease, damaged().isEmpty(), database.format() != Database.Format.MANIFEST);
    }

    /** Writes the {@link #sbom()} in UTF-8, and leaves the stream open. */
    public void writeSbom(OutputStream out) throws IOException {
        sbom().writeTo(out);
    }

    /** Closes the files and deletes any temporary copies. Packages that were returned stay usable. */
    @Override
    public void close() throws IOException {
        files.close();
    }
}
