package org.rpm4j.service;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.internal.concurrent.Lazy;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.CatalogEntry;
import org.rpm4j.repo.Maintenance;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.RpmPackage;

/** One revision of the catalog in memory, with a cache of resolvers for combinations of its repositories. */
final class CatalogSnapshot {
    /** Each resolver has its own index, so only the most recently used ones are cached. */
    private static final int MAX_RESOLVERS = 8;

    final long revision;
    final List<CatalogEntry> entries;
    private final Map<String, Repository> repositories = new HashMap<>();
    private final Map<String, Map<String, Maintenance>> maintenance = new HashMap<>();
    private final Map<List<String>, Resolver> chosen = new LinkedHashMap<>(16, 0.75f, true);

    private final Resolver enabled;
    private final Lazy<Map<String, Object>> overview = new Lazy<>(this::describe);

    CatalogSnapshot(Catalog catalog) throws IOException {
        revision = catalog.revision();
        entries = catalog.entries();
        for (Repository repository :
                catalog.repositories(entries.stream().map(CatalogEntry::name).toList())) {
            repositories.put(repository.name(), repository);
            maintenance.put(repository.name(), catalog.maintenance(repository.name()));
        }
        enabled = Resolver.of(entries.stream()
                .filter(CatalogEntry::isEnabled)
                .map(entry -> requireNonNull(repositories.get(entry.name())).withPriority(entry.priority()))
                .toList());
    }

    /** Returns the name unchanged, or throws if the catalog has no such repository. */
    String known(String name) throws RequestException {
        if (!repositories.containsKey(name)) throw new RequestException(PkgshipCode.UNKNOWN_REPOSITORY, name);
        return name;
    }

    /** Returns the name unchanged, or throws if the catalog has no such repository. */
    List<Repository> repositories(Optional<String> name) throws RequestException {
        return name.isPresent() ? List.of(requireNonNull(repositories.get(known(name.get())))) : enabled.repositories();
    }

    Optional<Maintenance> maintenance(RpmPackage source) {
        return source.repository().map(maintenance::get).map(notes -> notes.get(source.name()));
    }

    /**
     * Returns a resolver for the given repositories in order of preference or, if the list is empty, for the enabled
     * ones.
     */
    Resolver resolver(List<String> given) throws RequestException {
        if (given.isEmpty() && enabled.repositories().isEmpty()) throw new RequestException(PkgshipCode.NO_CONFIG, "");
        if (given.isEmpty()) return enabled;
        List<String> names = given.stream().distinct().toList();
        for (String name : names) known(name);
        synchronized (chosen) {
            Resolver resolver = chosen.computeIfAbsent(
                    names,
                    key -> Resolver.of(names.stream()
                            .map(name -> requireNonNull(repositories.get(name)).withPriority(names.indexOf(name)))
                            .toList()));
            if (chosen.size() > MAX_RESOLVERS)
                chosen.remove(chosen.keySet().iterator().next());
            return resolver;
        }
    }

    Map<String, Object> overview() {
        return overview.get();
    }

    private Map<String, Object> describe() {
        return Overview.of(entries, enabled);
    }
}
