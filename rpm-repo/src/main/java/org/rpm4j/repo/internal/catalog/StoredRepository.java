package org.rpm4j.repo.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.internal.index.StoredIndex;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.Machine;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageDraft;
import org.rpm4j.repo.internal.model.PackageIndex;
import org.rpm4j.repo.internal.model.PackageInterner;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;
import org.rpm4j.repo.internal.sql.Sql;

/** Loads a repository from a catalog, and serves its file lists by querying the catalog on demand. */
public record StoredRepository(CatalogFile file, RepositoryRow entry, LongFunction<Optional<PackageData>> byRow)
        implements FileLists {
    private static final String SIZES_AND_TIME =
            "ifnull(file_size, -1), ifnull(installed_size, -1), ifnull(archive_size, -1), ifnull(build_time, -1)";

    public static RepositoryData load(CatalogFile file, Sql sql, RepositoryRow entry) throws SQLException, IOException {
        boolean old = sql.number("PRAGMA user_version") < 2;
        List<Document> documents = new ArrayList<>();
        if (!old)
            sql.forEach(
                    "SELECT kind, iif(kind = 'updateinfo', NULL, content), rowid FROM document WHERE repository = ? ORDER BY rowid",
                    List.of(entry.id()),
                    row -> documents.add(document(file, entry, row)));
        List<String> warnings = new ArrayList<>();
        for (Document document : documents) {
            if (!document.kind().equals(Document.WARNING)) continue;
            try (InputStream in = document.content().open()) {
                warnings.add(entry.name() + ": " + new String(in.readAllBytes(), UTF_8));
            }
        }
        boolean hotfixes = !old && sql.number("SELECT hotfixes FROM repository WHERE id = ?", entry.id()) != 0;
        boolean partial = !old && sql.number("SELECT partial FROM repository WHERE id = ?", entry.id()) != 0;
        Optional<StoredIndex> storedIndex = old ? Optional.empty() : index(file, sql, entry);
        PackageIndex packages;
        LongFunction<Optional<PackageData>> byRow;
        if (storedIndex.isPresent()) {
            packages = storedIndex.get();
            long first = sql.number("SELECT min(id) FROM package WHERE repository = ?", entry.id());
            byRow = id -> id < first || id - first >= packages.packages().size()
                    ? Optional.empty()
                    : Optional.of(packages.packages().get((int) (id - first)));
        } else {
            Map<Long, PackageData> rows = rows(file, sql, entry, old);
            packages = new ListIndex(List.copyOf(rows.values()));
            byRow = id -> Optional.ofNullable(rows.get(id));
        }
        return new RepositoryData(
                entry.name(),
                String.join(", ", entry.locations()),
                entry.priority(),
                packages,
                new StoredRepository(file, entry, byRow),
                warnings,
                entry.signed(),
                true,
                documents,
                new RepositoryRules(List.of(), List.of(), hotfixes, partial, Machine.UNKNOWN));
    }

    /** Returns the key that ties an index to the package rows that it was built from. */
    static String indexKey(Sql sql, long repository) throws SQLException {
        StringBuilder key = new StringBuilder("catalog " + repository);
        for (String aggregate : List.of("min(id)", "max(id)", "count(*)"))
            key.append(' ')
                    .append(sql.number("SELECT " + aggregate + " FROM package WHERE repository = ?", repository));
        return key.toString();
    }

    /**
     * Returns the stored binary index. Returns empty if it is missing, corrupt or of another version, in which case the
     * rows must be read.
     */
    private static Optional<StoredIndex> index(CatalogFile file, Sql sql, RepositoryRow entry)
            throws SQLException, IOException {
        List<byte[]> stored = new ArrayList<>();
        sql.forEach(
                "SELECT content FROM ready WHERE repository = ? AND length(content) > 0",
                List.of(entry.id()),
                row -> stored.add(row.getBytes(1)));
        if (stored.isEmpty()) return Optional.empty();
        return StoredIndex.open(
                ByteBuffer.wrap(stored.get(0)),
                indexKey(sql, entry.id()),
                file.path().toString(),
                draft -> draft.repository = entry.name());
    }

    private static Map<Long, PackageData> rows(CatalogFile file, Sql sql, RepositoryRow entry, boolean old)
            throws SQLException, IOException {
        PackageInterner interner = new PackageInterner();
        Map<Long, PackageData> packages = new LinkedHashMap<>();
        sql.forEach(
                "SELECT id, name, epoch, version, release, arch, summary, description, url,"
                        + " license, source_rpm, location, checksum, packed, "
                        + (old ? "-1, -1, -1, -1" : SIZES_AND_TIME)
                        + (sql.number("PRAGMA user_version") < 3 ? ", NULL" : ", vendor")
                        + " FROM package WHERE repository = ?"
                        + " ORDER BY id",
                List.of(entry.id()),
                row -> {
                    PackageDraft draft = draft(row, interner);
                    draft.repository = entry.name();
                    try {
                        PackedLists.unpack(row.getBytes(14), draft, interner);
                    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
                        throw new RpmFormatException(
                                file.path().toString(),
                                "the row of " + draft.nevra() + " is damaged; import " + entry.name() + " again");
                    }
                    packages.put(row.getLong(1), new PackageData(draft));
                });
        return packages;
    }

    /** Returns the metadata document of a row. Advisories are read from the catalog on demand. */
    private static Document document(CatalogFile file, RepositoryRow entry, ResultSet row) throws SQLException {
        String name = file.path() + " (" + entry.name() + ", " + row.getString(1) + ")";
        byte[] content = row.getBytes(2);
        long id = row.getLong(3);
        if (content != null) return Document.of(row.getString(1), name, content);
        return new Document(
                row.getString(1),
                name,
                () -> file.read(tables -> {
                    List<byte[]> found = new ArrayList<>();
                    tables.sql()
                            .forEach(
                                    "SELECT content FROM document WHERE rowid = ? AND repository = ?",
                                    List.of(id, entry.id()),
                                    stored -> found.add(stored.getBytes(1)));
                    if (found.isEmpty())
                        throw new IOException(name + " has been replaced since it was loaded; load it again");
                    return new ByteArrayInputStream(found.get(0));
                }));
    }

    private static PackageDraft draft(ResultSet row, PackageInterner interner) throws SQLException {
        PackageDraft draft = new PackageDraft();
        draft.name = text(row, 2);
        draft.epoch = row.getLong(3);
        draft.version = interner.share(text(row, 4));
        draft.release = interner.share(text(row, 5));
        draft.arch = interner.share(text(row, 6));
        draft.summary = interner.share(text(row, 7));
        draft.description = interner.share(text(row, 8));
        draft.url = interner.share(text(row, 9));
        draft.license = interner.share(text(row, 10));
        draft.sourceRpm = interner.share(text(row, 11));
        draft.href = text(row, 12);
        String checksum = text(row, 13);
        draft.checksumType = interner.share(checksum.substring(0, Math.max(0, checksum.indexOf(':'))));
        draft.pkgId = checksum.substring(checksum.indexOf(':') + 1);
        draft.size = row.getLong(15);
        draft.installedSize = row.getLong(16);
        draft.archiveSize = row.getLong(17);
        draft.buildTime = row.getLong(18);
        draft.vendor = interner.share(text(row, 19));
        return draft;
    }

    /** Reads a text column as bytes, which the driver returns faster than strings. NULL becomes "". */
    private static String text(ResultSet row, int column) throws SQLException {
        byte[] bytes = row.getBytes(column);
        return bytes == null ? "" : new String(bytes, UTF_8);
    }

    @Override
    public void scan(@Nullable Set<String> wanted, BiConsumer<PackageData, String> found) throws IOException {
        // A read may be retried, so nothing is reported until one has completed.
        List<Map.Entry<PackageData, String>> owned = file.read(tables -> {
            Sql sql = tables.sql();
            if (sql.number("SELECT count(*) FROM repository WHERE id = ?", entry.id()) == 0)
                throw new IOException(
                        file.path() + ": " + entry.name() + " has been replaced since it was loaded; load it again");
            List<Map.Entry<PackageData, String>> rows = new ArrayList<>();
            Sql.Row collect = row -> {
                Optional<PackageData> owner = byRow.apply(row.getLong(1));
                if (owner.isPresent()) rows.add(Map.entry(owner.get(), row.getString(2)));
            };
            if (wanted == null) sql.forEach("SELECT package, path FROM file", List.of(), collect);
            for (String path : wanted == null ? Set.<String>of() : wanted)
                sql.forEach("SELECT package, path FROM file WHERE path = ?", List.of(path), collect);
            return rows;
        });
        owned.forEach(row -> found.accept(row.getKey(), row.getValue()));
    }
}
