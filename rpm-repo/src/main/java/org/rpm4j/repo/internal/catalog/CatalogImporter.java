package org.rpm4j.repo.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Operator;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.index.IndexWriter;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.sql.Sql;
import org.rpm4j.version.Evr;

/** Writes the packages of a repository into a catalog. */
final class CatalogImporter {
    private CatalogImporter() {}

    static void write(Sql sql, long repository, RepositoryData part) throws SQLException, IOException {
        sql.run("INSERT INTO origin VALUES (?, ?)", repository, absolute(part.location()));
        for (Document document : part.documents()) {
            if (document.kind().equals(Document.REPODATA)) continue;
            try (InputStream in = document.content().open()) {
                sql.run("INSERT INTO document VALUES (?, ?, ?)", repository, document.kind(), in.readAllBytes());
            } catch (NoSuchFileException absent) {
                // A query for the absent groups or advisories finds none and fails, but one that needs modules would
                // not.
                if (document.kind().equals(Document.MODULES)) throw absent;
                warn(sql, repository, "its " + document.kind() + " metadata was absent at the import");
            }
        }
        long id = sql.number("SELECT max(id) FROM package");
        Map<PackageData, Long> ids = new HashMap<>();
        try (PreparedStatement packages =
                        sql.connection().prepareStatement("INSERT INTO package VALUES (?" + ", ?".repeat(19) + ")");
                PreparedStatement dependencies =
                        sql.connection().prepareStatement("INSERT INTO dependency VALUES (?, ?, ?, ?, ?, ?)");
                PreparedStatement files =
                        sql.connection().prepareStatement("INSERT OR IGNORE INTO file VALUES (?, ?)")) {
            for (PackageData pkg : includedPackages(part)) {
                ids.put(pkg, ++id);
                insert(
                        packages,
                        id,
                        repository,
                        pkg.name(),
                        pkg.evr().epoch().orElse(0),
                        pkg.evr().version(),
                        pkg.evr().release(),
                        pkg.arch(),
                        present(pkg.summary()),
                        present(pkg.description()),
                        present(pkg.url()),
                        present(pkg.license()),
                        present(pkg.sourceRpm()),
                        present(pkg.location()).map(CatalogImporter::absolute),
                        present(pkg.checksum()),
                        PackedLists.pack(pkg),
                        known(pkg.size()),
                        known(pkg.installedSize()),
                        known(pkg.archiveSize()),
                        known(pkg.buildTime()),
                        present(pkg.vendor()));
                for (DependencyKind kind : DependencyKind.values()) {
                    for (Dependency dependency : pkg.dependencies(kind)) {
                        insert(
                                dependencies,
                                id,
                                kind.name().toLowerCase(Locale.ROOT),
                                dependency.name(),
                                dependency.operator().map(Operator::symbol),
                                dependency.evr().map(Evr::toString),
                                dependency.flags());
                    }
                }
                for (String path : pkg.files()) insert(files, path, id);
            }
            part.fileLists().scan(null, (owner, path) -> {
                try {
                    if (ids.containsKey(owner)) insert(files, path, ids.get(owner));
                } catch (SQLException e) {
                    throw new UncheckedIOException(new IOException("cannot write the catalog: " + e.getMessage(), e));
                }
            });
        } catch (FileLists.Absent absent) {
            if (!part.warnings().contains(Failures.describe(absent))) throw absent;
            warn(sql, repository, "its file lists were absent at the import, so a path may seem to have no owner");
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    /** Stores a second copy of the packages, in row order, as a binary index that loads without parsing. */
    static void writeIndex(Sql sql, long repository, List<PackageData> packages) throws SQLException {
        ByteArrayOutputStream index = new ByteArrayOutputStream();
        IndexWriter writer = new IndexWriter(StoredRepository.indexKey(sql, repository), index);
        for (PackageData pkg : packages)
            writer.add(
                    pkg,
                    "",
                    present(pkg.location()).map(CatalogImporter::absolute).orElse(""),
                    false);
        if (writer.finish()) sql.run("INSERT INTO ready VALUES (?, ?)", repository, index.toByteArray());
    }

    /** Returns the packages that the repository's configuration does not exclude. */
    static List<PackageData> includedPackages(RepositoryData part) {
        Set<PackageData> excludedPackages = part.rules().excludedFrom(part.packages());
        return part.packages().stream()
                .filter(pkg -> !excludedPackages.contains(pkg))
                .toList();
    }

    private static Optional<Long> known(long value) {
        return value < 0 ? Optional.empty() : Optional.of(value);
    }

    private static Optional<String> present(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(text);
    }

    private static void insert(PreparedStatement statement, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++)
            statement.setObject(i + 1, values[i] instanceof Optional<?> optional ? optional.orElse(null) : values[i]);
        // Use a batch of one, because the driver follows each plain insert with a query for the generated key.
        statement.addBatch();
        statement.executeBatch();
    }

    /** Makes a local path absolute, because the catalog may be used from another working directory. */
    static String absolute(String location) {
        return Urls.isHttp(location) ? location : new File(location).getAbsolutePath();
    }

    /** Stores a warning that is repeated whenever the repository is loaded. */
    static void warn(Sql sql, long repository, String text) throws SQLException {
        sql.run("INSERT INTO document VALUES (?, ?, ?)", repository, Document.WARNING, text.getBytes(UTF_8));
    }
}
