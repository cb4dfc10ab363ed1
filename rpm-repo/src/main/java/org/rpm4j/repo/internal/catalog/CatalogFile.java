package org.rpm4j.repo.internal.catalog;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.sql.Sql;
import org.rpm4j.repo.internal.sql.Sqlite;

/** The SQLite file of a catalog. It defines the schema and runs each read or write in its own transaction. */
public record CatalogFile(Path path) {
    /** "rpmj" in ASCII. */
    private static final int APPLICATION_ID = 0x72706d6a;

    static final int VERSION = 3;
    private static final int MAX_READS = 10;
    private static final int BUSY_MILLIS = 60_000;
    private static final int SQLITE_BUSY = 5;
    private static final int SQLITE_CORRUPT = 11;
    private static final int SQLITE_NOTADB = 26;
    private static final String SCHEMA = """
            CREATE TABLE catalog (revision INTEGER NOT NULL);
            INSERT INTO catalog VALUES (0);
            CREATE TABLE repository (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, priority INTEGER NOT NULL,
                enabled INTEGER NOT NULL, signed INTEGER NOT NULL, binaries INTEGER NOT NULL, sources INTEGER NOT NULL);
            CREATE TABLE origin (repository INTEGER NOT NULL REFERENCES repository, location TEXT NOT NULL);
            CREATE TABLE package (id INTEGER PRIMARY KEY, repository INTEGER NOT NULL REFERENCES repository, name TEXT NOT NULL,
                epoch INTEGER NOT NULL, version TEXT NOT NULL, release TEXT, arch TEXT NOT NULL, summary TEXT, description TEXT,
                url TEXT, license TEXT, source_rpm TEXT, location TEXT, checksum TEXT, packed BLOB NOT NULL);
            CREATE INDEX package_by_repository ON package (repository);
            CREATE INDEX package_by_name ON package (name);
            CREATE TABLE dependency (package INTEGER NOT NULL REFERENCES package, kind TEXT NOT NULL, name TEXT NOT NULL,
                operator TEXT, version TEXT, flags INTEGER NOT NULL);
            CREATE INDEX dependency_by_package ON dependency (package);
            CREATE INDEX dependency_by_name ON dependency (name);
            CREATE TABLE file (path TEXT NOT NULL, package INTEGER NOT NULL REFERENCES package, PRIMARY KEY (path, package)) WITHOUT ROWID;
            CREATE TABLE maintenance (repository TEXT NOT NULL, source TEXT NOT NULL, maintainer TEXT, level INTEGER,
                PRIMARY KEY (repository, source));
            """;

    /**
     * The migration to format 2. A new catalog is also created in format 1 and migrated, so there is only one path to
     * the current schema.
     */
    private static final String TO_FORMAT_2 = """
            ALTER TABLE package ADD COLUMN file_size INTEGER;
            ALTER TABLE package ADD COLUMN installed_size INTEGER;
            ALTER TABLE package ADD COLUMN archive_size INTEGER;
            ALTER TABLE package ADD COLUMN build_time INTEGER;
            ALTER TABLE repository ADD COLUMN hotfixes INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE repository ADD COLUMN partial INTEGER NOT NULL DEFAULT 0;
            CREATE TABLE document (repository INTEGER NOT NULL REFERENCES repository, kind TEXT NOT NULL,
                content BLOB NOT NULL);
            CREATE TABLE ready (repository INTEGER PRIMARY KEY REFERENCES repository, content BLOB NOT NULL);
            PRAGMA user_version = 2""";

    private static final String TO_FORMAT_3 = """
            ALTER TABLE repository ADD COLUMN public_url TEXT;
            ALTER TABLE package ADD COLUMN vendor TEXT;
            PRAGMA user_version = 3""";

    @FunctionalInterface
    public interface Work<T> {
        T run(CatalogTables tables) throws SQLException, IOException;
    }

    @FunctionalInterface
    public interface Edit {
        void run(CatalogTables tables) throws SQLException, IOException;
    }

    /**
     * Runs a query on one snapshot, which writers neither block nor change. The query may be retried, so it can run
     * more than once.
     */
    public <T> T read(Work<T> work) throws IOException {
        if (!Files.isRegularFile(path))
            throw new NoSuchFileException(
                    path.toString(), null, "there is no catalog here; add a repository to make one");
        Path real = path.toRealPath();
        if (isWritable(real)) return read("mode=rw", work);
        // SQLite's -wal and -shm files would be created as this user and lock the owner out. A read-only user
        // therefore uses them only if they already exist. Otherwise it opens the database as immutable, and checks
        // afterwards that it has not changed.
        for (int attempt = 1; ; attempt++) {
            List<Object> before = fileState(real);
            boolean hasWal = Files.exists(walFileOf(real));
            try {
                T result = read(hasWal ? "mode=ro&readonly_shm=1" : "mode=ro&immutable=1", work);
                if (hasWal || fileState(real).equals(before)) return result;
            } catch (IOException | RuntimeException e) {
                if (attempt == MAX_READS || (!hasWal && fileState(real).equals(before))) throw e;
            }
            if (attempt == MAX_READS) throw new IOException(path + ": the catalog keeps changing; try again");
            LockSupport.parkNanos(attempt * 10_000_000L);
        }
    }

    private static boolean isWritable(Path real) {
        return (Files.isWritable(real) || !Files.exists(real)) && Files.isWritable(real.resolveSibling(""));
    }

    private static Path walFileOf(Path real) {
        return Path.of(real + "-wal");
    }

    private static List<Object> fileState(Path real) throws IOException {
        BasicFileAttributes file = Files.readAttributes(real, BasicFileAttributes.class);
        return List.of(
                file.size(), file.lastModifiedTime(), String.valueOf(file.fileKey()), Files.exists(walFileOf(real)));
    }

    private <T> T read(String mode, Work<T> work) throws IOException {
        try (Connection connection = connect(mode)) {
            Sql sql = new Sql(connection);
            sql.run("BEGIN");
            if (isNew(sql))
                throw new RpmFormatException(path.toString(), "the catalog is empty; add a repository to it");
            return work.run(new CatalogTables(sql));
        } catch (SQLException e) {
            throw explain(e);
        }
    }

    /**
     * Runs an edit in one transaction, creating or migrating the catalog if necessary. If the edit throws, the
     * transaction is rolled back.
     */
    public void write(Edit work) throws IOException {
        if (!Files.isDirectory(path.toAbsolutePath().resolveSibling("")))
            throw new NoSuchFileException(path.toString(), null, "its directory does not exist");
        if (!isWritable(Files.exists(path) ? path.toRealPath() : path.toAbsolutePath()))
            throw new AccessDeniedException(
                    path.toString(), null, "a change needs write access to the catalog and to its directory");
        try (Connection connection = connect("mode=rwc")) {
            Sql sql = new Sql(connection);
            if (isNew(sql)) sql.run("PRAGMA journal_mode = WAL");
            sql.run("PRAGMA cache_size = -65536");
            sql.run("BEGIN IMMEDIATE");
            if (isNew(sql)) runAll(sql, SCHEMA + "PRAGMA application_id = " + APPLICATION_ID);
            if (sql.number("PRAGMA user_version") < 2) runAll(sql, TO_FORMAT_2);
            if (sql.number("PRAGMA user_version") < 3) runAll(sql, TO_FORMAT_3);
            work.run(new CatalogTables(sql));
            sql.run("UPDATE catalog SET revision = revision + 1");
            sql.run("COMMIT");
        } catch (SQLException e) {
            throw explain(e);
        }
    }

    private static void runAll(Sql sql, String statements) throws SQLException {
        for (String statement : statements.split(";", -1)) sql.run(statement);
    }

    private Connection connect(String mode) throws IOException, SQLException {
        return Sqlite.connect(path, mode + "&busy_timeout=" + BUSY_MILLIS, path.toString());
    }

    /** Returns whether the database is empty. Throws if it is neither empty nor a catalog in a supported format. */
    private boolean isNew(Sql sql) throws SQLException, IOException {
        if (sql.number("SELECT count(*) FROM sqlite_master") == 0) return true;
        if (sql.number("PRAGMA application_id") != APPLICATION_ID)
            throw new RpmFormatException(path.toString(), "this is an SQLite database, but not a catalog of rpm4j");
        long version = sql.number("PRAGMA user_version");
        if (version < 1 || version > VERSION)
            throw new RpmFormatException(
                    path.toString(),
                    "the catalog has format " + version + ", from a newer rpm4j; this one reads formats up to "
                            + VERSION);
        return false;
    }

    public IOException explain(SQLException e) {
        int code = e.getErrorCode() & 0xff;
        if (code == SQLITE_NOTADB || code == SQLITE_CORRUPT)
            return new RpmFormatException(path.toString(), "this is not a catalog, or it is damaged");
        return new IOException(
                path + ": "
                        + (code == SQLITE_BUSY
                                ? "another change has held the catalog for a minute; try again"
                                : Failures.reason(e)),
                e);
    }
}
