package org.rpm4j.installed.internal.database;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.rpm4j.input.RpmFormatException;

/** An rpm database in any of the supported formats. */
public record Database(DatabaseFile file, Optional<DatabaseFile> log, Format format) {
    /** The name of each format's file, in the order in which rpm prefers them. */
    public static final List<String> NAMES = List.of("rpmdb.sqlite", "Packages.db", "Packages", "container-manifest-2");

    public enum Format {
        SQLITE,
        NDB,
        BERKELEY,
        MANIFEST
    }

    public static Optional<Format> formatOf(DatabaseFile file) throws IOException {
        ByteBuffer start = file.read(0, Math.min(file.size(), 512));
        String text = ISO_8859_1.decode(start.duplicate()).toString();
        if (text.startsWith("SQLite format 3\0")) return Optional.of(Format.SQLITE);
        if (text.startsWith("RpmP")) return Optional.of(Format.NDB);
        if (BerkeleyDb.orderOf(start).isPresent()) return Optional.of(Format.BERKELEY);
        return text.matches("(?s)[^\t\n\0]+(\t[^\t\n\0]*){9}(\r?\n.*)?")
                ? Optional.of(Format.MANIFEST)
                : Optional.empty();
    }

    /**
     * Detects the format of a database. {@code log} and {@code journal} are SQLite's write-ahead log and rollback
     * journal, if present.
     */
    public static Database of(DatabaseFile file, Optional<DatabaseFile> log, Optional<DatabaseFile> journal)
            throws IOException {
        if (journal.isPresent()) SqlitePages.requireFinished(journal.get());
        return new Database(
                file,
                log,
                formatOf(file)
                        .orElseThrow(() -> new RpmFormatException(
                                file.name(),
                                0,
                                file.size() == 0
                                        ? "the database is an empty file"
                                        : "this is not an rpm database, or its start is damaged")));
    }

    public void scan(RecordHandler records) throws IOException {
        switch (format) {
            case SQLITE -> new SqliteTable(new SqlitePages(file, log)).scan(records);
            case NDB -> Ndb.scan(file, records);
            case BERKELEY -> new BerkeleyDb(file).scan(records);
            case MANIFEST -> Manifest.scan(file, records);
        }
    }
}
