package org.rpm4j.write;

import java.time.Instant;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rpm4j.write.internal.layout.PackedFile;

/**
 * The attributes of a file, directory or link in a package, like {@code %attr}, {@code %config} and {@code %doc} in a
 * spec file. By default the owner and group are root and no flags are set.
 *
 * <p>{@link RpmBuilder} passes an instance to the callback of methods such as {@code addFile}. Each method modifies
 * this object and returns it. Not thread-safe.
 *
 * @since 1.1
 */
public final class FileOptions {
    int mode = -1;
    int folderMode = 0755;
    String owner = "root";
    String group = "root";
    int flags;
    String capabilities = "";
    String language = "";
    long modified = -1;
    boolean ownsFolders = true;
    int rank = DeclaredPaths.SINGLE;
    final TreeFilter filter = new TreeFilter();

    private FileOptions() {}

    static FileOptions of(Consumer<FileOptions> settings) {
        FileOptions options = ofTree(settings);
        if (!options.filter.isEmpty()) throw new IllegalArgumentException("includes and excludes apply only to a tree");
        return options;
    }

    static FileOptions ofTree(Consumer<FileOptions> settings) {
        FileOptions options = new FileOptions();
        settings.accept(options);
        return options;
    }

    /**
     * Sets the permission bits. Write them in octal: {@code 0750}, not {@code 750}. The default is 0755 for a directory
     * or an executable source file, and 0644 otherwise. Symbolic links always have 0777.
     *
     * @throws IllegalArgumentException if the value is outside 0 to 07777
     */
    public FileOptions mode(int permissions) {
        mode = permissions(permissions);
        return this;
    }

    /**
     * Sets the permission bits of the directories that {@link RpmBuilder#addTree} adds; {@link #mode} applies to the
     * files of the tree. The default is 0755. This has no effect on {@link RpmBuilder#addFolder}, which uses
     * {@link #mode}.
     */
    public FileOptions folderMode(int permissions) {
        folderMode = permissions(permissions);
        return this;
    }

    /**
     * Limits {@link RpmBuilder#addTree} to the paths that match a pattern, and the directories above them. A pattern is
     * relative to the tree, as in Ant: {@code *} and {@code ?} match within a name, and {@code **} matches any number
     * of directories. A pattern that has no wildcard, or that ends with a slash, also matches the contents of a
     * directory.
     *
     * @since 1.2
     */
    public FileOptions include(String... patterns) {
        Stream.of(patterns).forEach(filter::include);
        return this;
    }

    /**
     * Leaves the paths that match a pattern out of {@link RpmBuilder#addTree}, even if they are {@linkplain #include
     * included}.
     *
     * @since 1.2
     */
    public FileOptions exclude(String... patterns) {
        Stream.of(patterns).forEach(filter::exclude);
        return this;
    }

    /**
     * Makes {@link RpmBuilder#addTree} add only files and links, for directories that another package owns.
     *
     * @since 1.2
     */
    public FileOptions withoutFolders() {
        ownsFolders = false;
        return this;
    }

    private static int permissions(int bits) {
        if ((bits & ~07777) != 0)
            throw new IllegalArgumentException("a mode is from 0 to 07777, not 0" + Integer.toOctalString(bits));
        return bits;
    }

    /** Sets the name of the owning user. The default is {@code root}. */
    public FileOptions owner(String name) {
        owner = Validation.matching("owner", name, "[^\\s:/\\p{Cntrl}]+", "it must be one word");
        return this;
    }

    /** Sets the name of the owning group. The default is {@code root}. */
    public FileOptions group(String name) {
        group = Validation.matching("group", name, "[^\\s:/\\p{Cntrl}]+", "it must be one word");
        return this;
    }

    /**
     * Sets the Linux capabilities of a regular file, such as {@code cap_net_bind_service=ep}, like {@code %caps} in a
     * spec file.
     */
    public FileOptions capabilities(String text) {
        capabilities = Validation.capabilities(text);
        return this;
    }

    /** Sets the file's language, such as {@code de}, like {@code %lang} in a spec file. */
    public FileOptions language(String locale) {
        language = Validation.line("language", locale);
        return this;
    }

    /** Sets the file's modification time, overriding {@link RpmBuilder#time}. */
    public FileOptions modified(Instant time) {
        modified = Validation.seconds(time);
        return this;
    }

    /** Marks the file as a configuration file ({@code %config}). */
    public FileOptions config() {
        return flag(PackedFile.CONFIG);
    }

    /** Marks the file as {@code %config(noreplace)}, so that an upgrade keeps a locally edited copy. */
    public FileOptions noReplace() {
        return flag(PackedFile.CONFIG | PackedFile.NO_REPLACE);
    }

    /** Marks the file as {@code %config(missingok)}, so that verification does not fail if it is deleted. */
    public FileOptions missingOk() {
        return flag(PackedFile.CONFIG | PackedFile.MISSING_OK);
    }

    /**
     * Marks the file as documentation ({@code %doc}). As in rpmbuild, files under /usr/share/doc, /usr/share/man and
     * /usr/share/info are marked automatically, unless they are licence files.
     */
    public FileOptions doc() {
        return flag(PackedFile.DOC);
    }

    /** Marks the file as a licence file ({@code %license}). */
    public FileOptions license() {
        return flag(PackedFile.LICENSE);
    }

    FileOptions flag(int bits) {
        flags |= bits;
        return this;
    }
}
