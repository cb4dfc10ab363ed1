package org.rpm4j.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.Tag;
import org.rpm4j.input.Limits;
import org.rpm4j.metadata.ChangelogEntry;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;
import org.rpm4j.write.internal.layout.PackedFile;

/**
 * Builds a binary RPM package, without rpmbuild or a spec file.
 *
 * <pre>{@code
 * Path file = RpmBuilder.of("demo", "1.4.0", "1")
 *         .summary("A demo")
 *         .license("MIT")
 *         .requires("bash >= 4")
 *         .addFile("/usr/bin/demo", Path.of("demo.sh"), f -> f.mode(0755))
 *         .writeTo(Path.of("target"));
 * }</pre>
 *
 * <p>The builder adds a {@code Provides} for the package's own name, and {@code Requires} for scriptlet interpreters
 * and {@code rpmlib()} features. Unlike rpmbuild, it scans no files for dependencies, except those in
 * /usr/lib/sysusers.d. The package owns only the directories that are added explicitly or as part of a tree.
 *
 * <p>If a path is added twice, a call for that one path overrides a tree, and an inner tree overrides an outer one.
 * Directories with the same attributes merge. Anything else is refused.
 *
 * <p>With a fixed {@link #time}, the build is reproducible: the same input gives the same header and payload, whatever
 * the order in which it was added.
 *
 * <p>Each setter and {@code add} method modifies this builder and returns it. An invalid value causes an
 * {@link IllegalArgumentException} that names it. Not thread-safe.
 *
 * @since 1.1
 */
public final class RpmBuilder {
    final String name;
    Evr evr;
    String arch = "noarch";
    RpmFormat format = RpmFormat.V4;
    Limits limits = Limits.defaults();

    @Nullable
    Compression compression;

    @Nullable
    Instant time;

    final Map<Tag<?>, String> texts = new HashMap<>();
    final Set<String> prefixes = new TreeSet<>();
    final List<ChangelogEntry> changelog = new ArrayList<>();
    final Dependencies dependencies = new Dependencies();
    final Scripts scripts = new Scripts();
    final Contents contents = new Contents();
    final List<SigningKey> keys = new ArrayList<>();
    final Set<String> warnings = new LinkedHashSet<>();

    private RpmBuilder(String name, Evr evr) {
        this.name = name;
        this.evr = evr;
    }

    /**
     * Creates a builder for a Linux package, whose architecture is initially {@code noarch}.
     *
     * @throws IllegalArgumentException if an argument has an invalid character, such as a dash in the version or
     *     release
     */
    public static RpmBuilder of(String name, String version, String release) {
        return new RpmBuilder(
                Validation.matching(
                        "name", name, "[A-Za-z0-9_][A-Za-z0-9._+-]*", "it may have letters, digits and . _ + -"),
                Evr.of(Validation.version("version", version), Validation.version("release", release)));
    }

    /** Sets the epoch, which must not be negative. By default the package has none. */
    public RpmBuilder epoch(int epoch) {
        if (epoch < 0) throw new IllegalArgumentException("an epoch cannot be negative: " + epoch);
        evr = evr.withEpoch(epoch);
        return this;
    }

    /** Sets the architecture as rpm names it, such as {@code x86_64}. The default is {@code noarch}. */
    public RpmBuilder arch(String arch) {
        this.arch = Validation.matching(
                "architecture", arch, "(?!((no)?src|true|false)$)[a-z0-9_]+", "it must be a word such as x86_64");
        return this;
    }

    /** Sets the one-line summary. The default is the package name. */
    public RpmBuilder summary(String text) {
        texts.put(Tag.SUMMARY, Validation.line("summary", text));
        return this;
    }

    /** Sets the description. The default is the summary. */
    public RpmBuilder description(String text) {
        texts.put(Tag.DESCRIPTION, Validation.text("description", text.stripTrailing()));
        return this;
    }

    /** Sets the licence. The default is {@code Unspecified}. */
    public RpmBuilder license(String text) {
        texts.put(Tag.LICENSE, Validation.line("license", text));
        return this;
    }

    /** Sets the URL of the project's home page. */
    public RpmBuilder url(String text) {
        texts.put(Tag.URL, Validation.line("url", text));
        return this;
    }

    /** Sets the vendor. */
    public RpmBuilder vendor(String text) {
        texts.put(Tag.VENDOR, Validation.line("vendor", text));
        return this;
    }

    /** Sets the packager. */
    /** Sets the packager. */
    public RpmBuilder packager(String text) {
        texts.put(Tag.PACKAGER, Validation.line("packager", text));
        return this;
    }

    /**
     * Sets the name of the distribution that the package is part of.
     *
     * @since 1.2
     */
    public RpmBuilder distribution(String text) {
        texts.put(Tag.DISTRIBUTION, Validation.line("distribution", text));
        return this;
    }

    /** Sets the {@code Group} tag, which is the package's category. The default is {@code Unspecified}. */
    public RpmBuilder group(String text) {
        texts.put(Tag.GROUP, Validation.line("group", text));
        return this;
    }

    /** Sets the build host. The default is {@code localhost}. */
    public RpmBuilder buildHost(String text) {
        texts.put(Tag.BUILD_HOST, Validation.line("buildHost", text));
        return this;
    }

    /**
     * Sets the file name of the source package, as {@code NAME-VERSION-RELEASE.src.rpm}. Use it for a subpackage. The
     * default is derived from this package's name, version and release.
     */
    public RpmBuilder sourceRpm(String text) {
        texts.put(
                Tag.SOURCE_RPM,
                Validation.matching(
                        "source package",
                        text,
                        "[^\\s/\\p{Cntrl}]+(-[\\w.+~^]+){2}\\.(no)?src\\.rpm",
                        "write it as NAME-VERSION-RELEASE.src.rpm"));
        return this;
    }

    /**
     * Adds {@code Requires} dependencies in spec file syntax, one per argument, such as {@code bash >= 4} or
     * {@code (cronie or anacron)}.
     */
    public RpmBuilder requires(String... dependencies) {
        return add(DependencyKind.REQUIRES, 0, dependencies);
    }

    /** Adds dependencies that the scriptlet of a phase needs, like {@code Requires(pre)} in a spec file. */
    public RpmBuilder requires(Phase phase, String... dependencies) {
        return add(DependencyKind.REQUIRES, Scripts.flag(phase), dependencies);
    }

    /** Adds {@code Provides} in spec file syntax: capabilities that other packages can require. */
    public RpmBuilder provides(String... dependencies) {
        return add(DependencyKind.PROVIDES, 0, dependencies);
    }

    /** Adds {@code Conflicts} in spec file syntax: capabilities that cannot be installed together with this package. */
    public RpmBuilder conflicts(String... dependencies) {
        return add(DependencyKind.CONFLICTS, 0, dependencies);
    }

    /** Adds {@code Obsoletes} in spec file syntax: packages that this one replaces. */
    public RpmBuilder obsoletes(String... dependencies) {
        return add(DependencyKind.OBSOLETES, 0, dependencies);
    }

    /** Adds {@code Recommends} in spec file syntax: weak dependencies that dnf installs by default. */
    public RpmBuilder recommends(String... dependencies) {
        return add(DependencyKind.RECOMMENDS, 0, dependencies);
    }

    /** Adds {@code Suggests} in spec file syntax: optional dependencies that dnf does not install automatically. */
    public RpmBuilder suggests(String... dependencies) {
        return add(DependencyKind.SUGGESTS, 0, dependencies);
    }

    /**
     * Adds {@code Supplements} in spec file syntax: the reverse of {@code Recommends}, so that installing a matching
     * package also pulls in this one.
     */
    public RpmBuilder supplements(String... dependencies) {
        return add(DependencyKind.SUPPLEMENTS, 0, dependencies);
    }

    /** Adds {@code Enhances} in spec file syntax: the reverse of {@code Suggests}. */
    public RpmBuilder enhances(String... dependencies) {
        return add(DependencyKind.ENHANCES, 0, dependencies);
    }

    private RpmBuilder add(DependencyKind kind, int flags, String... written) {
        for (String text : written) dependencies.add(kind, Validation.dependency(kind, text), flags);
        return this;
    }

    /**
     * Sets the scriptlet for a phase.
     *
     * @param body the text of the script
     * @param interpreter an absolute program path followed by its arguments, or {@code <lua>}; the default is
     *     {@code /bin/sh}
     * @throws IllegalArgumentException if the phase already has a scriptlet
     */
    public RpmBuilder script(Phase phase, String body, String... interpreter) {
        scripts.add(requireNonNull(phase), body, interpreter);
        return this;
    }

    /**
     * Adds a trigger: a scriptlet that runs when other packages or their files are installed or removed.
     *
     * @param conditions one or more package names, each optionally with a version range; for a file trigger, absolute
     *     path prefixes
     * @param body the text of the script
     * @param interpreter an absolute program path without arguments, or {@code <lua>}; the default is {@code /bin/sh}
     */
    public RpmBuilder trigger(Trigger when, List<String> conditions, String body, String... interpreter) {
        scripts.add(when, conditions, body, interpreter);
        return this;
    }

    /** Adds a relocatable prefix: a directory that {@code rpm --relocate} may move at installation. */
    public RpmBuilder prefix(String path) {
        prefixes.add(Validation.path(path));
        return this;
    }

    /** Adds a changelog entry. Entries are written newest first, whatever the order in which they are added. */
    public RpmBuilder changelog(Instant time, String author, String text) {
        changelog.add(new ChangelogEntry(
                Instant.ofEpochSecond(Validation.seconds(time)),
                Validation.line("author", author),
                Validation.text("changelog", text)));
        return this;
    }

    /**
     * Adds a regular file with default attributes. The package does not own its parent directories.
     *
     * @param path the absolute path at which it is installed
     * @param source the file to read when the package is written; a symbolic link is followed
     */
    public RpmBuilder addFile(String path, Path source) {
        return addFile(path, source, options -> {});
    }

    /**
     * Adds a regular file with the given attributes. The package does not own its parent directories.
     *
     * @param path the absolute path at which it is installed
     * @param source the file to read when the package is written; a symbolic link is followed
     * @param options sets the mode, owner and flags
     */
    public RpmBuilder addFile(String path, Path source, Consumer<FileOptions> options) {
        contents.file(Validation.path(path), requireNonNull(source), FileOptions.of(options));
        return this;
    }

    /**
     * Adds a regular file with in-memory content and default attributes.
     *
     * @param path the absolute path at which it is installed
     * @param content the content of the file, which is copied
     */
    public RpmBuilder addFile(String path, byte[] content) {
        return addFile(path, content, options -> {});
    }

    /**
     * Adds a regular file with in-memory content and the given attributes.
     *
     * @param path the absolute path at which it is installed
     * @param content the content of the file, which is copied
     * @param options sets the mode, owner and flags
     */
    public RpmBuilder addFile(String path, byte[] content, Consumer<FileOptions> options) {
        contents.bytes(Validation.path(path), content.clone(), FileOptions.of(options));
        return this;
    }

    /**
     * Adds a directory tree with default attributes. Symbolic links in it are packaged as links. The package owns the
     * tree's directories, except standard system directories such as /usr/bin.
     *
     * @param path the absolute path at which it is installed
     * @param source the directory to read when the package is written
     */
    public RpmBuilder addTree(String path, Path source) {
        return addTree(path, source, options -> {});
    }

    /**
     * Adds a directory tree with the given attributes. Symbolic links in it are packaged as links. The package owns the
     * tree's directories, except standard system directories such as /usr/bin.
     *
     * @param path the absolute path at which it is installed
     * @param source the directory to read when the package is written
     * @param options applies to every file; directories take only the owner, group, modification time and
     *     {@link FileOptions#folderMode}
     */
    public RpmBuilder addTree(String path, Path source, Consumer<FileOptions> options) {
        contents.tree(
                path.equals("/") ? "" : Validation.path(path), requireNonNull(source), FileOptions.ofTree(options));
        return this;
    }

    /**
     * Adds a directory that the package owns, like {@code %dir} in a spec file. To add a directory with its contents,
     * use {@link #addTree}.
     *
     * @param path the absolute path at which it is installed
     */
    public RpmBuilder addFolder(String path) {
        return addFolder(path, options -> {});
    }

    /**
     * Adds a directory that the package owns, like {@code %dir} in a spec file, with the given attributes.
     *
     * @param path the absolute path at which it is installed
     * @param options sets the mode, owner and flags
     */
    public RpmBuilder addFolder(String path, Consumer<FileOptions> options) {
        contents.directory(Validation.path(path), FileOptions.of(options));
        return this;
    }

    /**
     * Adds a symbolic link with default attributes.
     *
     * @param path the absolute path at which it is installed
     * @param target the path that the link points to, which may be relative
     */
    public RpmBuilder addSymlink(String path, String target) {
        return addSymlink(path, target, options -> {});
    }

    /**
     * Adds a symbolic link with the given attributes.
     *
     * @param path the absolute path at which it is installed
     * @param target the path that the link points to, which may be relative
     * @param options sets the owner and flags; the mode is always 0777
     */
    public RpmBuilder addSymlink(String path, String target, Consumer<FileOptions> options) {
        if (target.isEmpty()) throw new IllegalArgumentException("the link " + path + " has no target");
        contents.symlink(Validation.path(path), Validation.text("link target", target), FileOptions.of(options));
        return this;
    }

    /**
     * Adds a {@code %ghost} file: one that the package owns but does not install, such as a log file.
     *
     * @param path the absolute path of the file
     */
    public RpmBuilder addGhost(String path) {
        return addGhost(path, options -> {});
    }

    /**
     * Adds a {@code %ghost} file with the given attributes. The package owns such a file but does not install it.
     *
     * @param path the absolute path of the file
     * @param options sets the mode, owner and flags
     */
    public RpmBuilder addGhost(String path, Consumer<FileOptions> options) {
        contents.bytes(
                Validation.path(path), new byte[0], FileOptions.of(options).flag(PackedFile.GHOST));
        return this;
    }

    /**
     * Adds a hard link to a regular file of this package. The link shares the file's content and attributes.
     *
     * @param path the absolute path at which it is installed
     * @param existing the path in the package of the regular file, which may be added before or after the link
     */
    public RpmBuilder addHardLink(String path, String existing) {
        contents.hardLink(Validation.path(path), Validation.path(existing));
        return this;
    }

    /** Sets the package format. The default is {@link RpmFormat#V4}. */
    public RpmBuilder format(RpmFormat format) {
        this.format = requireNonNull(format);
        return this;
    }

    /** Sets the payload compression. The default is gzip for format v4, and zstd for v6. */
    public RpmBuilder compression(Compression compression) {
        this.compression = requireNonNull(compression);
        return this;
    }

    /**
     * Sets the {@linkplain Limits#withThreads thread limit} for compressing; no other limit applies to writing. The
     * package's bytes do not depend on the number of threads, with one exception: zstd compresses differently under a
     * limit of 1.
     *
     * @return this builder
     * @since 1.2
     */
    public RpmBuilder limits(Limits limits) {
        this.limits = requireNonNull(limits);
        return this;
    }

    /**
     * Sets the build time and the modification time of every file, for reproducible builds. The default is the
     * environment variable {@code SOURCE_DATE_EPOCH}. If that is unset too, the current time is the build time, and
     * source files keep their modification times unless those are later.
     */
    public RpmBuilder time(Instant time) {
        this.time = Instant.ofEpochSecond(Validation.seconds(time));
        return this;
    }

    /**
     * Adds a key with which the package is signed when it is written. The signature carries the current time, even if
     * {@link #time} is set. Call this again to add another signature, such as a post-quantum one.
     */
    public RpmBuilder signWith(SigningKey key) {
        keys.add(requireNonNull(key));
        return this;
    }

    /**
     * Writes the package, creating directories as needed. File contents are streamed in constant memory and compressed
     * on every core, unless {@link #limits} restricts that. Writing temporarily needs twice the package's size on disk.
     * If it fails, no partial package is left.
     *
     * @param fileOrDirectory the output file if the name ends in {@code .rpm} and is not an existing directory;
     *     otherwise a directory, in which the file is named {@code NAME-VERSION-RELEASE.ARCH.rpm}
     * @return the file that was written
     * @throws IllegalArgumentException if two calls for one path contradict each other, or a path is below a path that
     *     is not a directory
     * @throws IOException if a source cannot be read, or changes while it is read
     */
    public Path writeTo(Path fileOrDirectory) throws IOException {
        boolean named = fileOrDirectory.toString().endsWith(".rpm") && !Files.isDirectory(fileOrDirectory);
        Path file = named
                ? fileOrDirectory
                : fileOrDirectory.resolve(Nevra.of(name, evr, arch).fileName());
        Path directory = file.toAbsolutePath().resolveSibling("");
        if (!Files.isDirectory(directory)) Files.createDirectories(directory);
        new PackageWriter(this).write(file);
        return file;
    }

    /**
     * Returns what {@link #writeTo} or a manifest accepted but may not have been meant, such as a private source file
     * that becomes readable by all, or a pattern that matches nothing.
     *
     * @since 1.2
     */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }
}
