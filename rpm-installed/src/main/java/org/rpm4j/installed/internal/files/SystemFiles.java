package org.rpm4j.installed.internal.files;

import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.installed.internal.database.RecordHandler;
import org.rpm4j.internal.io.RootedPaths;

/**
 * Access to a system's files by absolute path. Parameters named {@code realPath} must already have been resolved with
 * {@link #resolve}.
 */
public sealed interface SystemFiles extends Closeable permits DirectoryFiles, ImageFiles {
    Optional<FileStatus> status(String realPath) throws IOException;

    /** Returns the names in a directory, or an empty list if there is no such directory. */
    List<String> list(String realPath) throws IOException;

    /** Opens a regular file, which stays open until this object is closed. */
    DatabaseFile open(String realPath) throws IOException;

    /** A request for the digest of a regular file. */
    record DigestRequest(String realPath, String algorithm) {}

    /** Returns the requested digests in hex, omitting files that cannot be read. */
    Map<DigestRequest, String> digests(Collection<DigestRequest> wanted) throws IOException;

    /** Resolves the symbolic links in a path. The final component is followed only if {@code followLast} is set. */
    default String resolve(String path, boolean followLast) throws IOException {
        return RootedPaths.follow(
                path,
                followLast,
                name -> status(name).filter(found -> found.is(FileStatus.LINK)).map(FileStatus::linkTarget));
    }

    default Optional<DatabaseFile> find(String path) throws IOException {
        String real = resolve(path, true);
        return status(real).filter(found -> found.is(FileStatus.REGULAR)).isPresent()
                ? Optional.of(open(real))
                : Optional.empty();
    }

    /** Scans a database in its current state. */
    default void scan(Database database, RecordHandler records) throws IOException {
        database.scan(records);
    }

    /** Returns the database in an open file, with its SQLite write-ahead log and rollback journal, if any. */
    default Database database(DatabaseFile file, String realPath) throws IOException {
        return Database.of(file, find(realPath + "-wal"), find(realPath + "-journal"));
    }
}
