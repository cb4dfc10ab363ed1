package org.rpm4j.repo;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.rpm4j.repo.internal.dnf.ConfigFiles;

/**
 * Read access to the configuration files of a system, for {@link TargetSystem.Builder#configuration}. Paths are
 * absolute within the system, and an implementation resolves symbolic links inside it.
 * {@code InstalledSystem.asTarget()} in rpm-installed supplies one for a root directory or an image.
 *
 * @since 1.2
 */
public interface SystemReader {
    /** Returns a reader for the system whose root is a local directory. */
    static SystemReader of(Path root) {
        ConfigFiles files = new ConfigFiles.Directory(root);
        return new SystemReader() {
            @Override
            public List<String> list(String directory) throws IOException {
                return files.list(directory);
            }

            @Override
            public Optional<byte[]> read(String path) throws IOException {
                return files.read(path);
            }

            @Override
            public Optional<Path> root() {
                return files.root();
            }
        };
    }

    /** Returns the names of the entries in a directory, or an empty list if there is no such directory. */
    List<String> list(String directory) throws IOException;

    /** Returns the content of a regular file, or empty if there is none at that path. */
    Optional<byte[]> read(String path) throws IOException;

    /**
     * Returns the system's root if it is a local directory, so that certificates and keys can be read from it later.
     */
    default Optional<Path> root() {
        return Optional.empty();
    }
}
