package org.rpm4j.image;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.TemporaryFiles;

/** A temporary directory that only this user can enter, so that nobody can change a package after it was verified. */
final class WorkDirectory implements Closeable {
    final Path path;

    WorkDirectory(String purpose) throws IOException {
        try {
            path = Files.createTempDirectory("rpm4j-image");
        } catch (IOException e) {
            throw HostFailures.temporaryDirectory(purpose, TemporaryFiles.directory(), e);
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(file);
        }
    }
}
