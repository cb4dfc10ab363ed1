package org.rpm4j.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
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
 * Makes a binary package.
 *
 * <pre>{@code
 * Path file = RpmBuilder.of("demo", "1.4.0", "1").summary("A demo").license("MIT").requires("bash >= 4")
 *         .addFile("/usr/bin/demo", tool, f -> f.mode(0755))
 *         .writeTo(folder);
 * }</pre>
 *
 * <p>It adds the provide of its own name and the requirements of its scriptlets and of rpm's features. It does not look
 * into files for dependencies, and it owns only the folders that it is given. With a fixed {@link #time} the same input
 * gives the same header and payload, in any order of declaration. An invalid value is an
 * {@link IllegalArgumentException} that names it. Not safe for several threads.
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

    private RpmBuilder(String name, Evr evr) {
        this.name = name;
        this.evr = evr;
    }

    /** Starts a noarch package for Linux. Neither the version nor the release may have a dash. */
    public static RpmBuilder of(String name, String version, String release) {
        return new RpmBuilder(
                Valid.matching("name", name, "[A-Za-z0-9_][A-Za-z0-9._+-]*", "it may have letters, digits and . _ + -"),
                Evr.of(Valid.version("version", version), Valid.version("release", release)));
    }

    /** Sets the epoch. */
    public RpmBuilder epoch(int epoch) {
        if (epoch < 0) throw new IllegalArgumentException("an epoch cannot be negative: " + epoch);
        evr = evr.withEpoch(epoch);
        return this;
    }

    /** Sets the architecture, in rpm's words, such as {@code x86_64}. */
    public RpmBuilder arch(String arch) {
        this.arch = Valid.matching("architecture", arch, "(?!(no)?src$)[a-z0-9_]+", "it must be a word such as x86_64");
        return this;
    }

    /** Sets the one-line summary; the name by default. */
    public RpmBuilder summary(String text) {
        texts.put(Tag.SUMMARY, Valid.line("summary", text));
        return this;
    }

    /** Sets the description; the summary by default. */
    public RpmBuilder description(String text) {
        texts.put(Tag.DESCRIPTION, Valid.text("description", text.stripTrailing()));
        return this;
    }

    /** Sets the licence; {@code Unspecified} by default. */
    public RpmBuilder license(String text) {
        texts.put(Tag.LICENSE, Valid.line("license", text));
        return this;
    }

    /** Sets the home page. */
    public RpmBuilder url(String text) {
        texts.put(Tag.URL, Valid.line("url", text));
        return this;
    }

    /** Sets the vendor. */
    public RpmBuilder vendor(String text) {
        texts.put(Tag.VENDOR, Valid.line("vendor", text));
        return this;
    }

    /** Sets the packager. */
    public RpmBuilder packager(String text) {
        texts.put(Tag.PACKAGER, Valid.line("packager", text));
        return this;
    }

    /** Sets the group; {@code Unspecified} by default. */
    public RpmBuilder group(String text) {
        texts.put(Tag.GROUP, Valid.line("group", text));
        return this;
    }

    /** Sets the build host; {@code localhost} by default. */
    public RpmBuilder buildHost(String text) {
        texts.put(Tag.BUILD_HOST, Valid.line("buildHost", text));
        return this;
    }

    /** Sets the file name of the source package, for a subpackage. By default it follows this package's name. */
    public RpmBuilder sourceRpm(String text) {
        texts.put(
                Tag.SOURCE_RPM,
                Valid.matching(
                        "source package",
                        text,
                        "[^\\s/\\p{Cntrl}]+(-[\\w.+~^]+){2}\\.(no)?src\\.rpm",
                        "write it as NAME-VERSION-RELEASE.src.rpm"));
        return this;
    }

    /** Adds requirements, each as in a spec file: {@code bash >= 4} or {@code (cronie or anacron)}. */
    public RpmBuilder requires(String... dependencies) {
        return add(DependencyKind.REQUIRES, 0, dependencies);
    }

    /** Adds requirements of a scriptlet, as {@code Requires(pre)} does. */
    public RpmBuilder requires(Phase phase, String... dependencies) {
        return add(DependencyKind.REQUIRES, Scripts.flag(phase), dependencies);
    }

    /** Adds capabilities. */
    public RpmBuilder provides(String... dependencies) {
        return add(DependencyKind.PROVIDES, 0, dependencies);
    }

    /** Adds conflicts. */
    public RpmBuilder conflicts(String... dependencies) {
        return add(DependencyKind.CONFLICTS, 0, dependencies);
    }

    /** Adds the packages that this one replaces. */
    public RpmBuilder obsoletes(String... dependencies) {
        return add(DependencyKind.OBSOLETES, 0, dependencies);
    }

    /** Adds weak requirements. */
    public RpmBuilder recommends(String... dependencies) {
        return add(DependencyKind.RECOMMENDS, 0, dependencies);
    }

    /** Adds hints. */
    public RpmBuilder suggests(String... dependencies) {
        return add(DependencyKind.SUGGESTS, 0, dependencies);
    }

    /** Adds what should bring this package in. */
    public RpmBuilder supplements(String... dependencies) {
        return add(DependencyKind.SUPPLEMENTS, 0, dependencies);
    }

    /** Adds what this package is a hint for. */
    public RpmBuilder enhances(String... dependencies) {
        return add(DependencyKind.ENHANCES, 0, dependencies);
    }

    private RpmBuilder add(DependencyKind kind, int flags, String... written) {
        for (String text : written) dependencies.add(kind, Valid.dependency(kind, text), flags);
        return this;
    }

    /**
     * Sets a scriptlet. The interpreter is {@code /bin/sh} unless a program with its arguments, or {@code <lua>}, is
     * given.
     */
    public RpmBuilder script(Phase phase, String body, String... interpreter) {
        scripts.add(requireNonNull(phase), body, interpreter);
        return this;
    }

    /**
     * Adds a trigger. Its conditions are packages, with or without a range; those of a file trigger are starts of
     * paths.
     */
    public RpmBuilder trigger(Trigger when, List<String> conditions, String body, String... interpreter) {
        scripts.add(when, conditions, body, interpreter);
        return this;
    }

    /** Adds a folder that {@code rpm --relocate} may move. */
    public RpmBuilder prefix(String path) {
        prefixes.add(Valid.path(path));
        return this;
    }

    /** Adds an entry to the changelog, which is written newest first. */
    public RpmBuilder changelog(Instant time, String author, String text) {
        changelog.add(new ChangelogEntry(
                Instant.ofEpochSecond(Valid.seconds(time)),
                Valid.line("author", author),
                Valid.text("changelog", text)));
        return this;
    }

    /**
     * Adds a file at an absolute path, without owning the folders above it. The source is read when the package is
     * written. A link is followed.
     */
    public RpmBuilder addFile(String path, Path source) {
        return addFile(path, source, options -> {});
    }

    /** Does the same, with attributes. */
    public RpmBuilder addFile(String path, Path source, Consumer<FileOptions> options) {
        contents.file(Valid.path(path), requireNonNull(source), FileOptions.of(options));
        return this;
    }

    /** Adds a file with a copy of this content. */
    public RpmBuilder addFile(String path, byte[] content) {
        return addFile(path, content, options -> {});
    }

    /** Does the same, with attributes. */
    public RpmBuilder addFile(String path, byte[] content, Consumer<FileOptions> options) {
        contents.bytes(Valid.path(path), content.clone(), FileOptions.of(options));
        return this;
    }

    /**
     * Adds a folder with all below it. Symbolic links stay links. The package owns the tree's folders, but for the
     * system's own, such as /usr/bin.
     */
    public RpmBuilder addTree(String path, Path source) {
        return addTree(path, source, options -> {});
    }

    /** Does the same, with attributes. */
    public RpmBuilder addTree(String path, Path source, Consumer<FileOptions> options) {
        contents.tree(path.equals("/") ? "" : Valid.path(path), requireNonNull(source), FileOptions.of(options));
        return this;
    }

    /** Adds a folder that the package owns. */
    public RpmBuilder addFolder(String path) {
        return addFolder(path, options -> {});
    }

    /** Does the same, with attributes. */
    public RpmBuilder addFolder(String path, Consumer<FileOptions> options) {
        contents.folder(Valid.path(path), FileOptions.of(options));
        return this;
    }

    /** Adds a symbolic link. */
    public RpmBuilder addSymlink(String path, String target) {
        return addSymlink(path, target, options -> {});
    }

    /** Does the same, with attributes. */
    public RpmBuilder addSymlink(String path, String target, Consumer<FileOptions> options) {
        if (target.isEmpty()) throw new IllegalArgumentException("the link " + path + " has no target");
        contents.symlink(Valid.path(path), Valid.text("link target", target), FileOptions.of(options));
        return this;
    }

    /** Adds a file that the package owns and does not bring, such as a log. */
    public RpmBuilder addGhost(String path) {
        return addGhost(path, options -> {});
    }

    /** Does the same, with attributes. */
    public RpmBuilder addGhost(String path, Consumer<FileOptions> options) {
        contents.bytes(Valid.path(path), new byte[0], FileOptions.of(options).flag(PackedFile.GHOST));
        return this;
    }

    /** Adds another name for a regular file of the package, with the same attributes. */
    public RpmBuilder addHardLink(String path, String existing) {
        contents.hardLink(Valid.path(path), Valid.path(existing));
        return this;
    }

    /** Sets the format; {@link RpmFormat#V4} by default. */
    public RpmBuilder format(RpmFormat format) {
        this.format = requireNonNull(format);
        return this;
    }

    /** Sets the compression; by default gzip for v4, and zstd for v6. */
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
     * Fixes the time of the build and of every file. The default is {@code SOURCE_DATE_EPOCH}, or else now and the
     * files' own times.
     */
    public RpmBuilder time(Instant time) {
        this.time = Instant.ofEpochSecond(Valid.seconds(time));
        return this;
    }

    /** Signs the package, dated now. A second call adds a second signature, such as a post-quantum one. */
    public RpmBuilder signWith(SigningKey key) {
        keys.add(requireNonNull(key));
        return this;
    }

    /**
     * Writes the package to a file whose name ends in {@code .rpm}, or else into a folder under its usual name, and
     * returns the file. Folders are made as needed. It streams in constant memory, compresses on every core, and for a
     * moment needs twice the package's size on disk. If anything fails, there is no output.
     *
     * @throws IllegalArgumentException if a path is there twice, or below one that is not a folder
     * @throws IOException if a source cannot be read, or changes while it is read
     */
    public Path writeTo(Path fileOrFolder) throws IOException {
        boolean named = fileOrFolder.toString().endsWith(".rpm") && !Files.isDirectory(fileOrFolder);
        Path file = named
                ? fileOrFolder
                : fileOrFolder.resolve(Nevra.of(name, evr, arch).fileName());
        Path folder = file.toAbsolutePath().resolveSibling("");
        if (!Files.isDirectory(folder)) Files.createDirectories(folder);
        new PackageWriter(this).write(file);
        return file;
    }
}
