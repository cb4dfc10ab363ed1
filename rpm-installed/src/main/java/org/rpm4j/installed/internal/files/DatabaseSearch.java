package org.rpm4j.installed.internal.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.installed.internal.database.NoDatabaseException;
import org.rpm4j.installed.internal.database.RecordHandler;
import org.rpm4j.internal.io.Failures;

/** Locates the rpm database of a system. */
public record DatabaseSearch(SystemFiles files, String name) {
    /**
     * The directories to search, in order of preference. The last is the opened directory itself, for callers that pass
     * the database directory.
     */
    private static final List<String> DIRECTORIES = List.of(
            "/usr/lib/sysimage/rpm",
            "/var/lib/rpm",
            "/usr/share/rpm",
            "/usr/lib/sysimage/rpm-ostree-base-db",
            "/var/lib/rpmmanifest",
            "/root/.rpmdb",
            "");

    /**
     * Returns the first non-empty database, or the first database if all are empty. Adds a warning for every other
     * database that has records or cannot be read.
     *
     * @throws IOException if a database cannot be read, and no earlier one has a record
     */
    public Database find(List<String> warnings) throws IOException {
        Set<String> seen = new HashSet<>();
        List<Database> found = new ArrayList<>();
        for (String directory : DIRECTORIES) {
            if (isAbsent(directory)) continue;
            for (String file : Database.NAMES) {
                try {
                    String real = files.resolve(directory + "/" + file, true);
                    Optional<DatabaseFile> opened = seen.add(real) ? files.find(real) : Optional.empty();
                    if (opened.isPresent()) found.add(files.database(opened.get(), real));
                } catch (IOException e) {
                    // /root is usually unreadable for other users, and the opened directory may hold an unrelated
                    // file named Packages.
                    if (!found.isEmpty() && (directory.isEmpty() || directory.startsWith("/root"))) continue;
                    if (!anyRecord(found)) throw e;
                    warnings.add(Failures.describe(e));
                }
            }
        }
        if (found.isEmpty())
            throw new NoDatabaseException(
                    name,
                    "there is no rpm database here, in " + String.join(", ", DIRECTORIES.subList(0, 3))
                            + " or another known place" + explainAbsence());
        return found.size() == 1 ? found.get(0) : choose(found, warnings);
    }

    private String explainAbsence() {
        if (files instanceof ImageFiles image
                && image.layerThatDeletedDatabase().isPresent())
            return "; layer " + image.layerThatDeletedDatabase().getAsInt() + " of the image deleted it";
        if (!isAbsent("/var/lib/dpkg")) return "; this system uses dpkg";
        if (!isAbsent("/lib/apk/db") || !isAbsent("/usr/lib/apk/db")) return "; this system uses apk";
        if (!isAbsent("/repodata")) return "; this is a repository, not an installed system";
        return files instanceof ImageFiles
                ? "; either no package manager left one, or the root is not the top directory of the archive"
                : "";
    }

    /**
     * Returns whether a directory does not exist. Probing every database name in such directories would take a quarter
     * of the time of a package listing.
     */
    private boolean isAbsent(String directory) {
        try {
            return files.status(files.resolve(directory, true)).isEmpty();
        } catch (IOException reportedForEachFile) {
            return false;
        }
    }

    private static boolean anyRecord(List<Database> databases) throws IOException {
        for (Database database : databases) {
            if (!recordSizes(database).isEmpty()) return true;
        }
        return false;
    }

    private static Database choose(List<Database> found, List<String> warnings) throws IOException {
        Map<List<Long>, Database> distinct = new LinkedHashMap<>();
        for (Database database : found) {
            try {
                List<Long> sizes = recordSizes(database);
                if (!sizes.isEmpty() && (distinct.isEmpty() || database.format() != Database.Format.MANIFEST))
                    distinct.putIfAbsent(sizes, database);
            } catch (RpmFormatException e) {
                if (distinct.isEmpty()) throw e;
                warnings.add(Failures.describe(e));
            }
        }
        Database chosen = distinct.values().stream().findFirst().orElse(found.get(0));
        distinct.values().stream()
                .skip(1)
                .forEach(other -> warnings.add(other.file().name() + ": this other database is not read; "
                        + chosen.file().name() + " is"));
        return chosen;
    }

    /**
     * Returns the sorted record sizes, which distinguish a different database from a copy or hard link of the same one.
     */
    private static List<Long> recordSizes(Database database) throws IOException {
        List<Long> sizes = new ArrayList<>();
        database.scan(new RecordHandler() {
            @Override
            public void accept(long number, ByteBuffer header) {
                sizes.add((long) header.remaining());
            }

            @Override
            public void damaged(RpmFormatException error) {
                sizes.add(-1L);
            }
        });
        Collections.sort(sizes);
        return sizes;
    }
}
