package org.rpm4j.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Suggestions;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.catalog.CatalogFile;
import org.rpm4j.repo.internal.catalog.CatalogTables;
import org.rpm4j.repo.internal.catalog.RepositoryRow;
import org.rpm4j.repo.internal.catalog.StoredRepository;

/**
 * An SQLite file that stores imported repositories and the maintainers of their source packages. It needs
 * {@code org.xerial:sqlite-jdbc} on the class or module path.
 *
 * <pre>{@code
 * Repository base = Repository.open(Path.of("repo"));
 * Catalog catalog = Catalog.at(Path.of("catalog.db"));
 * catalog.change(editor -> editor.put("base", List.of(base)));
 * Resolver resolver = Resolver.of(catalog.repositories());
 * }</pre>
 *
 * <p>Each call is one transaction, and nothing stays open between calls. If a change fails or its process is killed,
 * the catalog keeps its previous contents. Readers are not blocked during a change. Threads and processes may share a
 * catalog.
 *
 * <p>A catalog written by a newer release is rejected with {@link RpmFormatException} and is not modified. Methods
 * throw {@link IllegalArgumentException} for a repository name that is not in the catalog.
 */
public final class Catalog {
    private final CatalogFile file;

    private Catalog(Path path) {
        this.file = new CatalogFile(path);
    }

    /** Returns a catalog for the given file, without opening it. The first change creates the file. */
    public static Catalog at(Path file) {
        return new Catalog(requireNonNull(file));
    }

    /** Returns the revision number, which increases with every change. */
    public long revision() throws IOException {
        return file.read(CatalogTables::revision);
    }

    /** Returns an entry for every repository, sorted by priority and then by name. */
    public List<CatalogEntry> entries() throws IOException {
        return file.read(Catalog::entries);
    }

    /** Loads the enabled repositories, in the order of {@link #entries()}. */
    public List<Repository> repositories() throws IOException {
        return file.read(tables -> {
            List<Repository> loaded = new ArrayList<>();
            for (RepositoryRow row : tables.repositories()) {
                if (row.enabled()) loaded.add(load(tables, row));
            }
            return List.copyOf(loaded);
        });
    }

    /**
     * Loads the named repositories, whether or not they are enabled.
     *
     * @param names the names in order of preference; the loaded repositories get the priorities 1, 2 and so on
     */
    public List<Repository> repositories(List<String> names) throws IOException {
        return file.read(tables -> {
            List<Repository> loaded = new ArrayList<>();
            for (String name : new LinkedHashSet<>(names))
                loaded.add(load(tables, tables.repository(name)).withPriority(loaded.size() + 1));
            return List.copyOf(loaded);
        });
    }

    /** Returns the maintenance records of a repository, keyed by source package name. */
    public Map<String, Maintenance> maintenance(String repository) throws IOException {
        Map<String, Maintenance> found = new TreeMap<>();
        file.read(tables -> tables.notes(repository))
                .forEach((source, note) -> found.put(source, new Maintenance(note.maintainer(), note.level())));
        return Collections.unmodifiableMap(found);
    }

    /**
     * Applies edits in one transaction, which is rolled back if anything is thrown. This method waits up to a minute
     * for a concurrent change to finish.
     */
    public void change(Change change) throws IOException {
        requireNonNull(change);
        file.write(tables -> change.apply(new Editor(tables)));
    }

    private Repository load(CatalogTables tables, RepositoryRow row) throws SQLException, IOException {
        Repository repository = new Repository(StoredRepository.load(file, tables.sql(), row));
        return row.publicUrl()
                .map(url -> repository.withPublicUrl(URI.create(url)))
                .orElse(repository);
    }

    private static List<CatalogEntry> entries(CatalogTables tables) throws SQLException, IOException {
        return tables.repositories().stream().map(CatalogEntry::new).toList();
    }

    /** A group of edits that {@link Catalog#change} applies in one transaction. */
    @FunctionalInterface
    public interface Change {
        /** Makes the edits. The editor must not be used after this method returns. */
        void apply(Editor editor) throws IOException;
    }

    /** Edits a catalog inside one {@link Change}. */
    public final class Editor {
        private final CatalogTables tables;

        private Editor(CatalogTables tables) {
            this.tables = tables;
        }

        private void edit(CatalogFile.Edit edit) throws IOException {
            try {
                edit.run(tables);
            } catch (SQLException e) {
                throw file.explain(e);
            }
        }

        /** Returns an entry for every repository, including the edits made so far in this transaction. */
        public List<CatalogEntry> entries() throws IOException {
            List<CatalogEntry> entries = new ArrayList<>();
            edit(open -> entries.addAll(Catalog.entries(open)));
            return List.copyOf(entries);
        }

        /**
         * Stores the packages and complete file lists of one or more repositories under one name. If the name exists,
         * its packages are replaced and its settings are kept. A new repository is enabled, and gets the priority of
         * its first part.
         *
         * @param parts the repositories to merge, such as a binary and a source repository
         * @throws IllegalArgumentException if the name is blank or there are no parts
         */
        public void put(String name, List<Repository> parts) throws IOException {
            if (name.isBlank() || parts.isEmpty())
                throw new IllegalArgumentException("a repository needs a name and a source");
            edit(open -> open.put(name, parts.stream().map(part -> part.data).toList()));
        }

        /**
         * Removes a repository. Its maintenance records are kept, and apply again if a repository of that name is
         * imported later.
         */
        public void remove(String name) throws IOException {
            edit(open -> open.remove(name));
        }

        /**
         * Replaces what {@link CatalogEntry#locations()} returns, for a repository that was loaded through something
         * else, such as a .repo file.
         *
         * @param locations paths or URLs without credentials
         * @since 1.2
         */
        public void setLocations(String name, List<String> locations) throws IOException {
            List<String> copy = List.copyOf(locations);
            edit(open -> open.setLocations(name, copy));
        }

        /** Sets a repository's priority. The lower number wins. */
        public void setPriority(String name, int priority) throws IOException {
            edit(open -> open.setPriority(name, priority));
        }

        /** Sets whether a repository is enabled, which means that {@link Catalog#repositories()} loads it. */
        public void setEnabled(String name, boolean enabled) throws IOException {
            edit(open -> open.setEnabled(name, enabled));
        }

        /**
         * Sets the URL under which a repository's packages can be downloaded publicly; see
         * {@link Repository#withPublicUrl}. It is kept when the repository is imported again.
         *
         * @param url an http or https URL, whose password and query string are dropped; or empty to remove it
         * @since 1.2
         */
        public void setPublicUrl(String name, Optional<URI> url) throws IOException {
            String checked = url.map(Repository::publicBase).orElse(null);
            edit(open -> open.setPublicUrl(name, checked));
        }

        /**
         * Records the maintainer of a source package. An empty string removes the maintainer.
         *
         * @throws UnknownPackageException if the repository has no source package with this name
         */
        public void setMaintainer(String repository, String source, String maintainer) throws IOException {
            note(
                    repository,
                    source,
                    old -> new CatalogTables.Note(maintainer.isEmpty() ? null : maintainer, old.level()));
        }

        /**
         * Records the maintenance level of a source package.
         *
         * @param level a level from 1 to 4, or 0 to remove the level
         * @throws UnknownPackageException if the repository has no source package with this name
         */
        public void setMaintenanceLevel(String repository, String source, int level) throws IOException {
            if (level < 0 || level > 4)
                throw new IllegalArgumentException("a maintenance level is from 1 to 4, not " + level);
            note(repository, source, old -> new CatalogTables.Note(old.maintainer(), level));
        }

        private void note(String repository, String source, UnaryOperator<CatalogTables.Note> change)
                throws IOException {
            edit(open -> {
                Set<String> names = open.sourceNames(repository);
                if (!names.contains(source))
                    throw new UnknownPackageException(repository + " has no source package named "
                            + Syntax.quote(source) + Suggestions.didYouMean(source, names));
                open.putNote(
                        repository,
                        source,
                        change.apply(open.notes(repository).getOrDefault(source, new CatalogTables.Note(null, 0))));
            });
        }
    }
}
