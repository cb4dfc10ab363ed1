package org.rpm4j.installed;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.installed.internal.files.DirectoryFiles;
import org.rpm4j.installed.internal.files.SystemFiles;
import org.rpm4j.repo.SystemReader;
import org.rpm4j.repo.TargetSystem;

/** Gives a {@link TargetSystem} the files of an open root directory or image. */
record ConfigurationReader(SystemFiles files) implements SystemReader {
    @Override
    public List<String> list(String directory) throws IOException {
        return files.list(files.resolve(directory, true));
    }

    @Override
    public Optional<byte[]> read(String path) throws IOException {
        Optional<DatabaseFile> file = files.find(path);
        return file.isEmpty() ? Optional.empty() : Optional.of(file.get().readAll());
    }

    @Override
    public Optional<Path> root() {
        return files instanceof DirectoryFiles directory ? Optional.of(directory.root()) : Optional.empty();
    }
}
