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

/** One revision of the catalog in memory, with the resolvers that have been asked for. */
final class Snapshot {
    /** Each holds an index of its own, so only the latest few are kept. */
    private static final int MAX_RESOLVERS = 8;

    final long revision;
    final List<CatalogEntry> entries;
    private final Map<String, Repository> repositories = new HashMap<>();
    private final Map<String, Map<String, Maintenance>> maintenance = new HashMap<>();
    private final Map<List<String>, Resolver> chosen = new LinkedHashMap<>(16, 0.75f, true);

    private final Resolver enabled;
    private final Lazy<Map<String, Object>> overview = new Lazy<>(this::describe);

    Snapshot(Catalog catalog) throws IOException {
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

    /** Returns the name, if it is that of a repository. */
    String known(String name) throws Refusal {
        if (!repositories.containsKey(name)) throw new Refusal(Code.UNKNOWN_REPOSITORY, name);
        return name;
    }

    /** Returns the named repository, or else the enabled ones. */
    List<Repository> repositories(Optional<String> name) throws Refusal {
        return name.isPresent() ? List.of(requireNonNull(repositories.get(known(name.get())))) : enabled.repositories();
    }

    Optional<Maintenance> maintenance(RpmPackage source) {
        return source.repository().map(maintenance::get).map(notes -> notes.get(source.name()));
    }

    /** Returns a resolver over some repositories in order of preference; with none named, over the enabled ones. */
    Resolver resolver(List<String> given) throws Refusal {
        if (given.isEmpty() && enabled.repositories().isEmpty()) throw new Refusal(Code.NO_CONFIG, "");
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
