package org.rpm4j.repo.internal.catalog;

import java.util.List;
import java.util.Optional;

/** A row of the catalog's table of repositories, with the locations that it was imported from. */
public record RepositoryRow(
        long id,
        String name,
        int priority,
        boolean enabled,
        boolean signed,
        long binaries,
        long sources,
        List<String> locations,
        Optional<String> publicUrl) {}
