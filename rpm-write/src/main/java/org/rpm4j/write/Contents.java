package org.rpm4j.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.write.internal.layout.LocalFiles;
import org.rpm4j.write.internal.layout.PackedFile;

/** The files, directories and links added to a builder. Their sources are not read until the package is written. */
final class Contents {
    private static final Pattern DOCUMENTATION = Pattern.compile("/usr/share/(doc|man|info)/");

    /** What version control, editors and file managers leave in a directory. */
    private static final Pattern STRAY = Pattern.compile(".*(/\\.(git|svn|hg|DS_Store)|~)");

    private final List<Declaration> declarations = new ArrayList<>();
    private final Map<String, String> hardLinks = new TreeMap<>();

    /** A deferred declaration that adds its entries to the listing. */
    @FunctionalInterface
    private interface Declaration {
        void addTo(Listing listing) throws IOException;
    }

    /**
     * The flags that rpmbuild clears on a directory. rpm would rename a configuration directory to .rpmsave, with all
     * that is in it.
     */
    private static final int FILES_ONLY = PackedFile.CONFIG | PackedFile.DOC | PackedFile.LICENSE;

    /** The build time. If it is fixed, every file gets it. */
    record Times(long build, boolean fixed) {}

    private record Listing(DeclaredPaths paths, Times times, Consumer<String> warnings) {
        void add(
                String path,
                int mode,
                long size,
                long modified,
                FileOptions options,
                String target,
                PackedFile.Content content) {
            int type = mode & ~07777;
            boolean doc = type != PackedFile.DIRECTORY
                    && DOCUMENTATION.matcher(path).lookingAt()
                    && (options.flags & PackedFile.LICENSE) == 0;
            if (type != PackedFile.REGULAR && options.rank == DeclaredPaths.SINGLE && !options.capabilities.isEmpty())
                warnings.accept(path + ": only a regular file can have capabilities");
            if (type != PackedFile.DIRECTORY && SystemDirectories.contains(path))
                warnings.accept(
                        path + " is a directory on most systems, but not in this package, so rpm may refuse it");
            paths.add(
                    new PackedFile(
                            Validation.path(path),
                            mode,
                            size,
                            options.modified < 0 ? modified : options.modified,
                            options.owner,
                            options.group,
                            type == PackedFile.DIRECTORY
                                    ? options.flags & ~FILES_ONLY
                                    : options.flags | (doc ? PackedFile.DOC : 0),
                            target,
                            type == PackedFile.REGULAR ? options.capabilities : "",
                            options.language,
                            path,
                            content),
                    options.rank);
        }
    }

    void file(String path, Path source, FileOptions options) {
        declarations.add(listing -> addRegular(listing, path, source, options));
    }

    void bytes(String path, byte[] content, FileOptions options) {
        declarations.add(listing -> listing.add(
                path,
                PackedFile.REGULAR | modeOr(options, 0644),
                content.length,
                listing.times().build(),
                options,
                "",
                out -> out.write(content)));
    }

    void directory(String path, FileOptions options) {
        declarations.add(listing -> addDirectory(listing, path, options));
    }

    void symlink(String path, String target, FileOptions options) {
        declarations.add(listing -> addLink(listing, path, target, options));
    }

    void hardLink(String path, String existing) {
        if (hardLinks.put(path, existing) != null) throw DeclaredPaths.duplicate(path);
    }

    void tree(String path, Path source, FileOptions options) {
        // Files that are picked by a pattern override a whole tree, but the directories that merely hold them do not.
        int picked = options.filter.hasIncludes() ? 1 : 0;
        options.rank = DeclaredPaths.rankOfTree(path) + picked;
        FileOptions directories = FileOptions.of(
                directory -> directory.owner(options.owner).group(options.group).mode(options.folderMode));
        directories.modified = options.modified;
        directories.rank = DeclaredPaths.rankOfTree(path) - picked;
        declarations.add(listing -> {
            Map<String, Path> found = walk(source);
            for (String relative : options.filter.select(
                    found.keySet(),
                    pattern -> listing.warnings().accept(source + ": nothing matches " + Syntax.quote(pattern)))) {
                Path file = requireNonNull(found.get(relative));
                String inside = path + relative;
                if (STRAY.matcher(relative).matches())
                    listing.warnings().accept(inside + " is packaged; exclude it if that is not meant");
                if (Files.isSymbolicLink(file)) addLink(listing, inside, LocalFiles.linkTarget(file), options);
                else if (!Files.isDirectory(file)) addRegular(listing, inside, file, options);
                else if (options.ownsFolders && !SystemDirectories.contains(inside))
                    addDirectory(listing, inside, directories);
            }
        });
    }

    private static Map<String, Path> walk(Path source) throws IOException {
        Path top = source.toRealPath();
        if (!Files.isDirectory(top)) throw new NotDirectoryException(source.toString());
        Map<String, Path> found = new HashMap<>();
        try (Stream<Path> walk = Files.walk(top)) {
            for (Path file : walk.toList())
                found.put(file.equals(top) ? "" : "/" + LocalFiles.text(top.relativize(file), file), file);
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
        return found;
    }

    private static int modeOr(FileOptions options, int otherwise) {
        return options.mode < 0 ? otherwise : options.mode;
    }

    private static void addDirectory(Listing listing, String path, FileOptions options) {
        listing.add(
                path,
                PackedFile.DIRECTORY | modeOr(options, 0755),
                0,
                listing.times().build(),
                options,
                "",
                out -> {});
    }

    private static void addLink(Listing listing, String path, String target, FileOptions options) {
        if (options.rank == DeclaredPaths.SINGLE && modeOr(options, 0777) != 0777)
            listing.warnings().accept(path + ": a symbolic link always has the mode 0777");
        byte[] bytes = target.getBytes(UTF_8);
        listing.add(
                path,
                PackedFile.SYMLINK | 0777,
                bytes.length,
                listing.times().build(),
                options,
                target,
                out -> out.write(bytes));
    }

    private static void addRegular(Listing listing, String path, Path source, FileOptions options) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(source, BasicFileAttributes.class);
        if (!attributes.isRegularFile())
            throw new FileSystemException(
                    source.toString(),
                    null,
                    attributes.isDirectory() ? "this is a directory; add it as a tree" : "this is not a regular file");
        int onDisk = LocalFiles.modeOf(source).orElse(0644);
        int mode = modeOr(options, (onDisk & 0100) != 0 ? 0755 : 0644);
        // Write bits follow the build machine's umask. A private or set-id file is more likely meant to be so.
        if (options.mode < 0 && (onDisk & 07004) != 04)
            listing.warnings()
                    .accept(path + " gets the mode 0" + Integer.toOctalString(mode) + ", though its source has 0"
                            + Integer.toOctalString(onDisk) + "; set its mode");
        Times times = listing.times();
        long modified = times.fixed()
                ? times.build()
                : Math.max(
                        0,
                        Math.min(
                                times.build(),
                                attributes.lastModifiedTime().toInstant().getEpochSecond()));
        listing.add(
                path,
                PackedFile.REGULAR | mode,
                attributes.size(),
                modified,
                options,
                "",
                out -> copy(source, attributes, out));
    }

    private static void copy(Path source, BasicFileAttributes attributes, OutputStream out) throws IOException {
        long done = 0;
        try (InputStream in = Files.newInputStream(source)) {
            byte[] block = new byte[(int) Math.min(attributes.size() + 1, 1 << 16)];
            for (int count = in.read(block); count >= 0 && done <= attributes.size(); count = in.read(block)) {
                Failures.checkInterrupt();
                out.write(block, 0, count);
                done += count;
            }
        }
        BasicFileAttributes now = Files.readAttributes(source, BasicFileAttributes.class);
        if (done != attributes.size()
                || !now.lastModifiedTime().equals(attributes.lastModifiedTime())
                || !Objects.equals(now.fileKey(), attributes.fileKey()))
            throw new FileSystemException(source.toString(), null, "the file changed while it was read");
    }

    Collection<PackedFile> list(Times times, Consumer<String> warnings) throws IOException {
        Listing listing = new Listing(new DeclaredPaths(), times, warnings);
        for (Declaration each : declarations) each.addTo(listing);
        Map<String, PackedFile> byPath = listing.paths().winners();
        for (Map.Entry<String, String> link : hardLinks.entrySet()) {
            PackedFile original = hardLinks.containsKey(link.getValue()) ? null : byPath.get(link.getValue());
            if (original == null || !original.hasContent())
                throw new IllegalArgumentException(
                        "the hard link " + link.getKey() + " needs a regular file at " + link.getValue());
            listing.paths().add(original.linkedAt(link.getKey()), DeclaredPaths.SINGLE);
        }
        if (!hardLinks.isEmpty()) byPath = listing.paths().winners();
        for (String path : byPath.keySet()) {
            for (int slash = path.lastIndexOf('/'); slash > 0; slash = path.lastIndexOf('/', slash - 1)) {
                PackedFile above = byPath.get(path.substring(0, slash));
                if (above != null && !above.isDirectory())
                    throw new IllegalArgumentException(
                            "the path " + path + " is below " + above.path() + ", which is not a directory");
            }
        }
        return byPath.values();
    }
}
