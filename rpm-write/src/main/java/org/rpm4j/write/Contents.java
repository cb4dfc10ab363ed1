package org.rpm4j.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.write.internal.layout.LocalNames;
import org.rpm4j.write.internal.layout.PackedFile;

/** The files, directories and links added to a builder. Their sources are not read until the package is written. */
final class Contents {
    private static final Pattern DOCUMENTATION = Pattern.compile("/usr/share/(doc|man|info)/");

    private final List<Declaration> declarations = new ArrayList<>();
    private final Map<String, String> hardLinks = new TreeMap<>();

    /**
     * A deferred declaration that adds its entries to the file list. If the build time is fixed, files get that time.
     */
    @FunctionalInterface
    private interface Declaration {
        void addTo(List<PackedFile> files, Times times) throws IOException;
    }

    record Times(long build, boolean fixed) {}

    void file(String path, Path source, FileOptions options) {
        declarations.add((files, times) -> files.add(regular(path, source, options, times)));
    }

    void bytes(String path, byte[] content, FileOptions options) {
        declarations.add((files, times) -> files.add(entry(
                path,
                PackedFile.REGULAR | modeOr(options, 0644),
                content.length,
                times.build(),
                options,
                "",
                out -> out.write(content))));
    }

    void directory(String path, FileOptions options) {
        declarations.add((files, times) -> files.add(
                entry(path, PackedFile.DIRECTORY | modeOr(options, 0755), 0, times.build(), options, "", out -> {})));
    }

    void symlink(String path, String target, FileOptions options) {
        declarations.add((files, times) -> files.add(link(path, target, options, times)));
    }

    void hardLink(String path, String existing) {
        if (hardLinks.put(path, existing) != null) throw duplicatePath(path);
    }

    void tree(String path, Path source, FileOptions options) {
        declarations.add((files, times) -> {
            Path top = source.toRealPath();
            if (!Files.isDirectory(top)) throw new NotDirectoryException(source.toString());
            try (Stream<Path> walk = Files.walk(top)) {
                for (Path file : walk.toList()) {
                    String inside = path + (file.equals(top) ? "" : "/" + LocalNames.text(top.relativize(file), file));
                    if (Files.isSymbolicLink(file)) {
                        files.add(link(inside, LocalNames.linkTarget(file), options, times));
                    } else if (!Files.isDirectory(file)) {
                        files.add(regular(inside, file, options, times));
                    } else if (!SystemDirectories.contains(inside)) {
                        FileOptions plain = FileOptions.of(
                                directory -> directory.owner(options.owner).group(options.group));
                        files.add(entry(
                                inside,
                                PackedFile.DIRECTORY | options.folderMode,
                                0,
                                options.modified < 0 ? times.build() : options.modified,
                                plain,
                                "",
                                out -> {}));
                    }
                }
            } catch (UncheckedIOException e) {
                throw Failures.unwrap(e);
            }
        });
    }

    private static int modeOr(FileOptions options, int otherwise) {
        return options.mode < 0 ? otherwise : options.mode;
    }

    private static PackedFile link(String path, String target, FileOptions options, Times times) {
        byte[] bytes = target.getBytes(UTF_8);
        return entry(
                path, PackedFile.SYMLINK | 0777, bytes.length, times.build(), options, target, out -> out.write(bytes));
    }

    private static PackedFile regular(String path, Path source, FileOptions options, Times times) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(source, BasicFileAttributes.class);
        if (!attributes.isRegularFile())
            throw new FileSystemException(
                    source.toString(),
                    null,
                    attributes.isDirectory() ? "this is a directory; add it as a tree" : "this is not a regular file");
        PosixFileAttributeView posix = Files.getFileAttributeView(source, PosixFileAttributeView.class);
        boolean executable =
                posix != null && posix.readAttributes().permissions().contains(PosixFilePermission.OWNER_EXECUTE);
        long modified = times.fixed()
                ? times.build()
                : Math.max(
                        0,
                        Math.min(
                                times.build(),
                                attributes.lastModifiedTime().toInstant().getEpochSecond()));
        return entry(
                path,
                PackedFile.REGULAR | modeOr(options, executable ? 0755 : 0644),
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

    private static PackedFile entry(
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
        return new PackedFile(
                Validation.path(path),
                mode,
                size,
                options.modified < 0 ? modified : options.modified,
                options.owner,
                options.group,
                options.flags | (doc ? PackedFile.DOC : 0),
                target,
                type == PackedFile.REGULAR ? options.capabilities : "",
                options.language,
                path,
                content);
    }

    Collection<PackedFile> list(Times times) throws IOException {
        List<PackedFile> files = new ArrayList<>();
        for (Declaration each : declarations) each.addTo(files, times);
        Map<String, PackedFile> byPath = new TreeMap<>();
        for (PackedFile file : files) {
            if (byPath.put(file.path(), file) != null) throw duplicatePath(file.path());
        }
        Map<String, PackedFile> originals = Map.copyOf(byPath);
        hardLinks.forEach((path, existing) -> {
            PackedFile original = originals.get(existing);
            if (original == null || !original.hasContent())
                throw new IllegalArgumentException("the hard link " + path + " needs a regular file at " + existing);
            if (byPath.put(path, original.linkedAt(path)) != null) throw duplicatePath(path);
        });
        for (String path : byPath.keySet()) {
            for (int slash = path.lastIndexOf('/'); slash > 0; slash = path.lastIndexOf('/', slash - 1)) {
                PackedFile above = byPath.get(path.substring(0, slash));
                if (above != null && (above.mode() & ~07777) != PackedFile.DIRECTORY)
                    throw new IllegalArgumentException(
                            "the path " + path + " is below " + above.path() + ", which is not a directory");
            }
        }
        return byPath.values();
    }

    private static IllegalArgumentException duplicatePath(String path) {
        return new IllegalArgumentException("the path " + path + " is in the package twice");
    }
}
