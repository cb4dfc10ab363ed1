package org.rpm4j.internal.buildroot;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * Caches the owners of paths, because the pool is recreated after each build and a scan of the file lists takes
 * seconds.
 */
final class CachedFileLists implements FileLists {
    private final FileLists lists;
    private final Map<String, List<PackageData>> owners = new HashMap<>();

    CachedFileLists(FileLists lists) {
        this.lists = lists;
    }

    @Override
    public void scan(@Nullable Set<String> wanted, BiConsumer<PackageData, String> found) throws IOException {
        Map<String, List<PackageData>> fresh = new HashMap<>();
        requireNonNull(wanted).stream()
                .filter(path -> !owners.containsKey(path))
                .forEach(path -> fresh.put(path, new ArrayList<>()));
        if (!fresh.isEmpty())
            lists.scan(
                    fresh.keySet(),
                    (owner, path) -> requireNonNull(fresh.get(path)).add(owner));
        owners.putAll(fresh);
        wanted.forEach(path -> owners.getOrDefault(path, List.of()).forEach(owner -> found.accept(owner, path)));
    }
}
