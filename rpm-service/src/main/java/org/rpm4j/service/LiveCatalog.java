package org.rpm4j.service;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.Catalog;

/**
 * Provides the latest snapshot of a catalog that other processes may modify. If reloading fails, the previous snapshot
 * stays in use.
 */
final class LiveCatalog {
    /**
     * The age from which a file's modification time is trusted. Timestamps are coarse, so a newer file could change
     * again and keep its timestamp.
     */
    private static final long MIN_TRUSTED_AGE_MILLIS = 2000;

    private static final int ATTEMPTS = 5;

    final Catalog catalog;
    private final Path path;
    private final Consumer<String> log;
    private volatile CatalogSnapshot snapshot;
    private String loadedFileKey = "";
    private volatile List<Long> trustedSizesAndTimes = List.of();

    LiveCatalog(Path path, Consumer<String> log) throws IOException {
        this.catalog = Catalog.at(path);
        this.path = path;
        this.log = log;
        this.snapshot = load();
    }

    /**
     * Returns the current snapshot. Unless the catalog has changed, this only checks the size and modification time of
     * two files.
     */
    CatalogSnapshot current() {
        return stamp().equals(trustedSizesAndTimes) ? snapshot : refresh();
    }

    synchronized CatalogSnapshot refresh() {
        List<Long> stamp = stamp();
        boolean settled = files().stream()
                .allMatch(file -> file.length() == 0
                        || Math.abs(System.currentTimeMillis() - file.lastModified()) > MIN_TRUSTED_AGE_MILLIS);
        try {
            // Another file may have been moved into place, and may have the same revision.
            if (catalog.revision() != snapshot.revision || !identity().equals(loadedFileKey)) snapshot = load();
        } catch (IOException e) {
            if (settled) log.accept(Failures.describe(e) + "; still serving the earlier catalog");
        }
        trustedSizesAndTimes = settled ? stamp : List.of();
        return snapshot;
    }

    private String identity() throws IOException {
        return String.valueOf(
                Files.readAttributes(path, BasicFileAttributes.class).fileKey());
    }

    private List<Long> stamp() {
        return files().stream()
                .flatMap(file -> file.length() == 0 ? Stream.of() : Stream.of(file.length(), file.lastModified()))
                .toList();
    }

    /** Loads a snapshot. That takes several reads, so it is retried if the catalog changes meanwhile. */
    private CatalogSnapshot load() throws IOException {
        for (int attempt = 1; ; attempt++) {
            long revision = catalog.revision();
            String identity = identity();
            try {
                CatalogSnapshot loaded = new CatalogSnapshot(catalog);
                if (catalog.revision() == revision || attempt == ATTEMPTS) {
                    loadedFileKey = identity;
                    return loaded;
                }
            } catch (IllegalArgumentException | UncheckedIOException changed) {
                if (attempt == ATTEMPTS) throw new IOException(path + ": the catalog keeps changing", changed);
            }
        }
    }

    /**
     * Returns the database file and its write-ahead log. SQLite keeps the log next to a symbolic link's target, which
     * may change, so the link is resolved each time.
     */
    private List<File> files() {
        try {
            return List.of(path.toFile(), new File(path.toRealPath() + "-wal"));
        } catch (IOException gone) {
            return List.of(path.toFile());
        }
    }
}
