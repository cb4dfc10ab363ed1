package org.rpm4j.repo.internal.catalog;

import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.sql.Sql;

/**
 * The queries and updates of a catalog, inside one transaction. Looking up an unknown repository name throws
 * {@link IllegalArgumentException}.
 */
public record CatalogTables(Sql sql) {
    /** The maintainer and maintenance level of a source package. A level of 0 means that none is set. */
    public record Note(@Nullable String maintainer, int level) {}

    public long revision() throws SQLException {
        return sql.number("SELECT revision FROM catalog");
    }

    /** Returns every repository, by priority and then by name. */
    public List<RepositoryRow> repositories() throws SQLException, IOException {
        List<RepositoryRow> rows = new ArrayList<>();
        boolean hasPublicUrls = sql.number("PRAGMA user_version") >= 3;
        sql.forEach("SELECT * FROM repository ORDER BY priority, name", List.of(), row -> {
            List<String> locations = new ArrayList<>();
            sql.forEach(
                    "SELECT location FROM origin WHERE repository = ? ORDER BY rowid",
                    List.of(row.getLong("id")),
                    origin -> locations.add(origin.getString(1)));
            rows.add(new RepositoryRow(
                    row.getLong("id"),
                    row.getString("name"),
                    row.getInt("priority"),
                    row.getBoolean("enabled"),
                    row.getBoolean("signed"),
                    row.getLong("binaries"),
                    row.getLong("sources"),
                    List.copyOf(locations),
                    Optional.ofNullable(hasPublicUrls ? row.getString("public_url") : null)));
        });
        return rows;
    }

    public RepositoryRow repository(String name) throws SQLException, IOException {
        List<RepositoryRow> all = repositories();
        return all.stream()
                .filter(row -> row.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the catalog has no repository named " + Syntax.quote(name) + "; it has "
                                + all.stream().map(RepositoryRow::name).toList()));
    }

    /**
     * Stores several repositories under one name. An existing repository of that name is replaced, but keeps its
     * priority, enabled state and public URL.
     */
    public void put(String name, List<RepositoryData> parts) throws SQLException, IOException {
        Optional<RepositoryRow> old =
                repositories().stream().filter(row -> row.name().equals(name)).findFirst();
        if (old.isPresent()) remove(name);
        List<PackageData> packages = parts.stream()
                .flatMap(part -> CatalogImporter.includedPackages(part).stream())
                .toList();
        long sources = packages.stream().filter(PackageData::isSource).count();

        sql.run(
                "INSERT INTO repository VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                name,
                old.map(RepositoryRow::priority).orElse(parts.get(0).priority()),
                old.map(RepositoryRow::enabled).orElse(true),
                parts.stream().allMatch(RepositoryData::signed),
                packages.size() - sources,
                sources,
                parts.stream().allMatch(part -> part.rules().hotfixes()),
                parts.stream().allMatch(part -> part.rules().partial()),
                old.flatMap(RepositoryRow::publicUrl).orElse(null));
        long id = repository(name).id();
        for (RepositoryData part : parts) CatalogImporter.write(sql, id, part);
        CatalogImporter.writeIndex(sql, id, packages);
        if (parts.stream()
                        .map(part -> List.of(part.priority(), part.rules().hotfixes()))
                        .distinct()
                        .count()
                > 1)
            CatalogImporter.warn(
                    sql,
                    id,
                    "its sources differ in priority or module_hotfixes, which a catalog keeps only for a whole repository; import them under separate names");
    }

    public void remove(String name) throws SQLException, IOException {
        long id = repository(name).id();
        for (String table : List.of("file", "dependency"))
            sql.run("DELETE FROM " + table + " WHERE package IN (SELECT id FROM package WHERE repository = ?)", id);
        for (String table : List.of("package", "origin", "document", "ready"))
            sql.run("DELETE FROM " + table + " WHERE repository = ?", id);
        sql.run("DELETE FROM repository WHERE id = ?", id);
    }

    public void setLocations(String name, List<String> locations) throws SQLException, IOException {
        long id = repository(name).id();
        sql.run("DELETE FROM origin WHERE repository = ?", id);
        for (String location : locations)
            sql.run("INSERT INTO origin VALUES (?, ?)", id, CatalogImporter.absolute(location));
    }

    public void setPriority(String name, int priority) throws SQLException, IOException {
        sql.run(
                "UPDATE repository SET priority = ? WHERE id = ?",
                priority,
                repository(name).id());
    }

    public void setPublicUrl(String name, @Nullable String url) throws SQLException, IOException {
        sql.run(
                "UPDATE repository SET public_url = ? WHERE id = ?",
                url,
                repository(name).id());
    }

    public void setEnabled(String name, boolean enabled) throws SQLException, IOException {
        sql.run(
                "UPDATE repository SET enabled = ? WHERE id = ?",
                enabled,
                repository(name).id());
    }

    public Set<String> sourceNames(String repository) throws SQLException, IOException {
        Set<String> names = new HashSet<>();
        sql.forEach(
                "SELECT name FROM package WHERE repository = ? AND arch IN ('src', 'nosrc')",
                List.of(repository(repository).id()),
                row -> names.add(row.getString(1)));
        return names;
    }

    public Map<String, Note> notes(String repository) throws SQLException, IOException {
        Map<String, Note> found = new HashMap<>();
        sql.forEach(
                "SELECT source, maintainer, level FROM maintenance WHERE repository = ?",
                List.of(repository(repository).name()),
                row -> found.put(row.getString(1), new Note(row.getString(2), row.getInt(3))));
        return found;
    }

    public void putNote(String repository, String source, Note note) throws SQLException {
        sql.run(
                "INSERT OR REPLACE INTO maintenance VALUES (?, ?, ?, ?)",
                repository,
                source,
                note.maintainer(),
                note.level() == 0 ? null : note.level());
    }
}
