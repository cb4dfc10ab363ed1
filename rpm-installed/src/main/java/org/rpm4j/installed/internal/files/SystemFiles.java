package org.rpm4j.installed.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.internal.io.RootedPaths;

/** The files of a system, by their absolute paths in it. Only {@link #real} follows links. */
public sealed interface SystemFiles extends Closeable permits DirectoryFiles, ImageFiles {
    Optional<FileStatus> status(String realPath) throws IOException;

    /** Opens a regular file. It stays open until this is closed. */
    DatabaseFile open(String realPath) throws IOException;

    /** A regular file, and the algorithm of a digest that is wanted of it. */
    record Wanted(String realPath, String algorithm) {}

    /** Returns the digests, in hex, of those files that can be read. */
    Map<Wanted, String> digests(Collection<Wanted> wanted) throws IOException;

    /** Returns a path with no link in it, or with none but its last name. */
    default String real(String path, boolean last) throws IOException {
        return RootedPaths.follow(
                path,
                last,
                name -> status(name).filter(found -> found.is(FileStatus.LINK)).map(FileStatus::linkTarget));
    }

    default Optional<DatabaseFile> find(String path) throws IOException {
        String real = real(path, true);
        return status(real).filter(found -> found.is(FileStatus.REGULAR)).isPresent()
                ? Optional.of(open(real))
                : Optional.empty();
    }

    /** Returns the database in an open file, with what SQLite keeps beside it. */
    default Database database(DatabaseFile file, String realPath) throws IOException {
        return Database.of(file, find(realPath + "-wal"), find(realPath + "-journal"));
    }
}
