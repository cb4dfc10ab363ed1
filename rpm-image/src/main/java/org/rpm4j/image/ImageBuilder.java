package org.rpm4j.image;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.Transaction;

/**
 * Describes and writes an {@link Image}. Each setter modifies this builder and returns it, and throws
 * {@link IllegalArgumentException} for an invalid value. Not thread-safe.
 *
 * @since 1.2
 */
public final class ImageBuilder {
    private static final String NAME = "[a-z0-9]++(?:(?:[._]|__|-++)[a-z0-9]++)*+";
    private static final Pattern TAG =
            Pattern.compile("(?:[A-Za-z0-9.-]++(?::[0-9]++)?/)?" + NAME + "(?:/" + NAME + ")*+(:\\w[\\w.-]{0,127})?");

    final List<Downloads> downloads = new ArrayList<>();
    final Set<String> removals = new HashSet<>();

    /** The file names of the packages that a plan adds. They replace only what that plan removes. */
    final Set<String> planned = new HashSet<>();

    final Set<String> tags = new LinkedHashSet<>();
    final ImageConfiguration configuration = new ImageConfiguration();
    final AddedFiles files = new AddedFiles();
    final Map<String, Long> users = new LinkedHashMap<>();

    @Nullable
    Path base;

    String basePlatform = "";
    boolean replaceDatabase;
    boolean allowsUnmet;
    boolean documentation = true;

    @Nullable
    List<String> languages;

    String arch = "";

    @Nullable
    Instant time;

    Limits limits = Limits.defaults();

    ImageBuilder() {}

    /**
     * Installs packages. They are downloaded to a private temporary directory, with the checks that {@code packages} is
     * set up for, and only those copies are used. On a base, a build that is there already is skipped, and one that
     * upgrades or obsoletes another, or has its NEVRA, replaces it. No dependency is added; a missing one is an error.
     */
    public ImageBuilder install(Downloads packages) {
        downloads.add(requireNonNull(packages));
        return this;
    }

    /**
     * Applies a plan that was made for the {@linkplain #base base}.
     *
     * @throws IllegalArgumentException if the plan is not complete
     * @throws IOException if a package of the plan has no location or checksum
     */
    public ImageBuilder apply(Transaction plan) throws IOException {
        return apply(plan, Downloads.of(plan));
    }

    /**
     * Applies a plan, and fetches its packages with the given credentials and checks.
     *
     * @param packages the result of {@link Downloads#of(Transaction)} for this plan
     */
    public ImageBuilder apply(Transaction plan, Downloads packages) {
        plan.added().forEach(pkg -> planned.add(pkg.nevra().fileName()));
        return install(packages).remove(plan.removed());
    }

    /** Removes packages from the base, such as {@link Transaction#removed()}. */
    public ImageBuilder remove(Collection<RpmPackage> packages) {
        packages.forEach(pkg -> removals.add(pkg.nevra().fileName()));
        return this;
    }

    /**
     * Builds on an OCI layout or a {@code docker save} archive. Its layers and configuration are kept, and one layer is
     * added.
     */
    public ImageBuilder base(Path image) {
        return base(image, "");
    }

    /** Builds on one of several images in a file, chosen as by {@link InstalledSystem#open(Path, String)}. */
    public ImageBuilder base(Path image, String platformOrTag) {
        base = requireNonNull(image);
        basePlatform = requireNonNull(platformOrTag);
        return this;
    }

    /**
     * Accepts a base with a Berkeley DB or NDB database, and replaces that with SQLite. The base's own rpm may then see
     * no packages.
     */
    public ImageBuilder replaceDatabase() {
        replaceDatabase = true;
        return this;
    }

    /** Turns an unmet requirement or a declared conflict from an error into a warning, like {@code rpm --nodeps}. */
    public ImageBuilder allowUnmetDependencies() {
        allowsUnmet = true;
        return this;
    }

    /** Leaves out documentation, like {@code rpm --excludedocs}. Licence files stay. */
    public ImageBuilder withoutDocumentation() {
        documentation = false;
        return this;
    }

    /** Installs only the translations for these locales, such as {@code en_US}, like rpm's {@code %_install_langs}. */
    public ImageBuilder languages(String... locales) {
        languages = List.of(locales);
        return this;
    }

    /** Sets the architecture as rpm names it. This is needed only if every package is noarch and there is no base. */
    public ImageBuilder arch(String arch) {
        this.arch = Platforms.requireKnown(arch);
        return this;
    }

    /** Adds a name such as {@code demo:1}. Without a colon, the tag is {@code latest}. */
    public ImageBuilder tag(String name) {
        Matcher parts = TAG.matcher(name);
        if (name.length() > 400 || !parts.matches())
            throw new IllegalArgumentException(
                    "the tag " + Syntax.quote(name) + " is not valid: write NAME:TAG, with a name in lower case");
        tags.add(parts.group(1) == null ? name + ":latest" : name);
        return this;
    }

    /**
     * Sets the program that a container runs, with its first arguments. As in a Dockerfile, this drops the base's
     * command.
     */
    public ImageBuilder entrypoint(String... words) {
        configuration.set("Entrypoint", List.of(words));
        return this;
    }

    /** Sets the default command, or the default arguments of the entry point. */
    public ImageBuilder command(String... words) {
        configuration.set("Cmd", List.of(words));
        return this;
    }

    /** Sets the account that a container runs as: {@code USER} or {@code USER:GROUP}, by name or number. */
    public ImageBuilder user(String user) {
        configuration.set("User", requireNonNull(user));
        return this;
    }

    /** Sets the absolute path of a container's working directory. */
    public ImageBuilder workingDirectory(String path) {
        configuration.set("WorkingDir", path.equals("/") ? path : AddedFiles.checked(path));
        return this;
    }

    /** Sets an environment variable. */
    public ImageBuilder environment(String name, String value) {
        if (!name.matches("[^=\\s]+"))
            throw new IllegalArgumentException(Syntax.quote(name) + " is not the name of a variable");
        configuration.environment.put(name, requireNonNull(value));
        return this;
    }

    /** Sets a label. */
    public ImageBuilder label(String name, String value) {
        configuration.labels.put(requireNonNull(name), requireNonNull(value));
        return this;
    }

    /**
     * Adds a file, or a directory with its contents, owned by root. A file gets the mode 0755 if it is executable, and
     * else 0644. It replaces a package's file at that path, and a directory that exists keeps its owner and mode. If
     * the path ends with a slash, a file is put into that directory.
     */
    public ImageBuilder addFile(String path, Path source) {
        files.add(path, source, -1, "root");
        return this;
    }

    /**
     * Adds a file, or a directory with its contents. A directory that exists keeps its owner and mode; change those
     * with {@link #addDirectory}.
     *
     * @param mode the permissions of each file, in octal
     * @param owner {@code USER} or {@code USER:GROUP}, by name or number; the group defaults to the user's name
     */
    public ImageBuilder addFile(String path, Path source, int mode, String owner) {
        files.add(path, source, AddedFiles.checked(mode), owner);
        return this;
    }

    /**
     * Adds a directory, or changes the mode and owner of one. The owner is written as for {@link #addFile(String, Path,
     * int, String)}.
     */
    public ImageBuilder addDirectory(String path, int mode, String owner) {
        files.addDirectory(path, AddedFiles.checked(mode), owner);
        return this;
    }

    /** Adds a symbolic link, such as one that {@code alternatives} would have made. */
    public ImageBuilder addSymlink(String path, String target) {
        files.addLink(path, target);
        return this;
    }

    /**
     * Adds a user and a group with the same name and number, and the home directory /home/NAME. They can own the
     * packages' files.
     */
    public ImageBuilder addUser(String name, long id) {
        if (!Accounts.isName(name) || id < 1 || id > Integer.MAX_VALUE)
            throw new IllegalArgumentException(
                    "a user needs a plain name and a positive number, not " + Syntax.quote(name) + " and " + id);
        users.put(name, id);
        return this;
    }

    /**
     * Sets the time of the image, of the installation and of the added files. The default is {@code SOURCE_DATE_EPOCH},
     * or else the newest build time of a package. The same input and time give the same bytes.
     */
    public ImageBuilder time(Instant time) {
        if (time.getEpochSecond() < 0 || time.getEpochSecond() > 0xffffffffL)
            throw new IllegalArgumentException("an rpm database cannot hold the time " + time);
        this.time = time;
        return this;
    }

    /** Sets the limits for reading packages and the base, and the threads that compress the layer. */
    public ImageBuilder limits(Limits limits) {
        this.limits = requireNonNull(limits);
        return this;
    }

    /**
     * Writes one tar file that is both an OCI layout and an archive for {@code docker load}. Contents are streamed, so
     * memory grows with the number of files but not with their size. The file appears whole or not at all.
     *
     * @throws FileConflictException if two packages have different files at one path
     * @throws IOException if a package cannot be downloaded, verified or read, or the base cannot be used
     */
    public Image writeTo(Path file) throws IOException {
        return new ImageWriter(this).write(file, false);
    }

    /**
     * Writes the root file system as an uncompressed tar file, like {@link #writeTo}. Tags and the container's settings
     * are not part of it.
     *
     * @throws IllegalStateException if there is a base
     */
    public Image writeRootfsTo(Path file) throws IOException {
        if (base != null) throw new IllegalStateException("a root file system cannot be written on a base image");
        return new ImageWriter(this).write(file, true);
    }
}
