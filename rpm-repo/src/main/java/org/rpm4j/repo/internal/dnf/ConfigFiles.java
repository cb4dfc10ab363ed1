package org.rpm4j.repo.internal.dnf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.internal.io.RootedPaths;
import org.rpm4j.internal.text.TextFiles;

/** Reads the small files of a system, by their absolute paths inside it. */
public interface ConfigFiles {
    int MAX_BYTES = 16 << 20;

    /** Returns the names in a directory, or an empty list if there is no such directory. */
    List<String> list(String directory) throws IOException;

    /** Returns the content of a regular file, or empty if there is none. */
    Optional<byte[]> read(String path) throws IOException;

    /** Returns the system's root directory, or empty for an image. */
    Optional<Path> root();

    /** Returns the name of a file for messages. */
    default String nameOf(String path) {
        return root().map(root -> root.resolve(path.replaceFirst("^/+", "")).toString())
                .orElse(path);
    }

    /** Returns the sorted paths in a directory that end with a suffix. */
    default List<String> paths(String directory, String suffix) throws IOException {
        return list(directory).stream()
                .filter(name -> name.endsWith(suffix))
                .sorted()
                .map(name -> directory + "/" + name)
                .toList();
    }

    default List<Section> sections(String path) throws IOException {
        return Section.parse(read(path).orElse(new byte[0]), nameOf(path));
    }

    /** The files below a directory, with symbolic links resolved inside it. */
    record Directory(Path top) implements ConfigFiles {
        @Override
        public List<String> list(String directory) throws IOException {
            Path real = RootedPaths.resolve(top, directory);
            if (!Files.isDirectory(real)) return List.of();
            try (Stream<Path> entries = Files.list(real)) {
                return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
            }
        }

        @Override
        public Optional<byte[]> read(String path) throws IOException {
            Path real = RootedPaths.resolve(top, path);
            return Files.isRegularFile(real) ? Optional.of(TextFiles.readAtMost(real, MAX_BYTES)) : Optional.empty();
        }

        @Override
        public Optional<Path> root() {
            return Optional.of(top);
        }
    }
}
