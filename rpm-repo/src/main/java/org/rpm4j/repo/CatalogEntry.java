package org.rpm4j.repo;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** What a catalog says of one of its repositories. Immutable. */
public final class CatalogEntry {
    final long id;
    private final String name;
    private final int priority;
    private final boolean enabled;
    private final boolean signed;
    private final List<String> locations;
    private final long binaries;
    private final long sources;

    CatalogEntry(ResultSet row, List<String> locations) throws SQLException {
        this.id = row.getLong("id");
        this.name = row.getString("name");
        this.priority = row.getInt("priority");
        this.enabled = row.getBoolean("enabled");
        this.signed = row.getBoolean("signed");
        this.binaries = row.getLong("binaries");
        this.sources = row.getLong("sources");
        this.locations = List.copyOf(locations);
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    /** Returns the priority; the lower number wins. */
    public int priority() {
        return priority;
    }

    /** Returns whether the repository is used when none is named. */
    public boolean isEnabled() {
        return enabled;
    }

    /** Returns whether the signature of all its metadata was checked at import. */
    public boolean isSigned() {
        return signed;
    }

    /** Returns the paths and addresses that it was imported from. */
    public List<String> locations() {
        return locations;
    }

    /** Returns how many binary packages it has. */
    public long binaryCount() {
        return binaries;
    }

    /** Returns how many source packages it has. */
    public long sourceCount() {
        return sources;
    }

    @Override
    public String toString() {
        return name;
    }
}
