package org.rpm4j.repo;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.rpm4j.repo.internal.catalog.RepositoryRow;

/** The settings and package counts of one repository in a {@link Catalog}. Immutable. */
public final class CatalogEntry {
    private final RepositoryRow row;

    CatalogEntry(RepositoryRow row) {
        this.row = row;
    }

    /** Returns the name. */
    public String name() {
        return row.name();
    }

    /** Returns the priority; the lower number wins. */
    public int priority() {
        return row.priority();
    }

    /** Returns whether the repository is enabled, which means that {@link Catalog#repositories()} loads it. */
    public boolean isEnabled() {
        return row.enabled();
    }

    /** Returns whether the signature of all its metadata was checked at import. */
    public boolean isSigned() {
        return row.signed();
    }

    /** Returns the paths and URLs that the repository was imported from. */
    public List<String> locations() {
        return row.locations();
    }

    /** Returns the number of binary packages. */
    public long binaryCount() {
        return row.binaries();
    }

    /** Returns the number of source packages. */
    public long sourceCount() {
        return row.sources();
    }

    /**
     * Returns the public URL of the repository, if one was set.
     *
     * @since 1.2
     */
    public Optional<URI> publicUrl() {
        return row.publicUrl().map(URI::create);
    }

    @Override
    public String toString() {
        return row.name();
    }
}
