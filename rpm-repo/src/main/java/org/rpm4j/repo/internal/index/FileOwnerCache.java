package org.rpm4j.repo.internal.index;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.rpm4j.repo.internal.model.PackageData;

/** Keeps what a pass over a repository's file lists found, since the same paths are looked for at each start. */
public final class FileOwnerCache {
    private final IndexCache cache;
    private final String key;
    private final List<PackageData> packages;

    /** Looks for the wanted paths in the file lists. */
    @FunctionalInterface
    public interface Pass {
        void run(BiConsumer<PackageData, String> found) throws IOException;
    }

    /** Takes a key that tells both the packages and their file lists from any others. */
    public FileOwnerCache(IndexCache cache, String metadataKey, Set<String> wanted, List<PackageData> packages) {
        this.cache = cache;
        this.key = metadataKey + "\0" + String.join("\0", new TreeSet<>(wanted));
        this.packages = packages;
    }

    /** Reports the owners that were kept or, if there are none, those that a pass finds. */
    public void report(Pass pass, BiConsumer<PackageData, String> found) throws IOException {
        Optional<List<Map.Entry<PackageData, String>>> kept =
                cache.map(key).flatMap(bytes -> IndexInput.open(bytes, key)).flatMap(this::read);
        List<Map.Entry<PackageData, String>> owned = kept.orElseGet(ArrayList::new);
        if (kept.isEmpty()) {
            pass.run((owner, path) -> owned.add(Map.entry(owner, path)));
            keep(owned);
        }
        owned.forEach(entry -> found.accept(entry.getKey(), entry.getValue()));
    }

    private Optional<List<Map.Entry<PackageData, String>>> read(IndexInput in) {
        try {
            List<Map.Entry<PackageData, String>> owned = new ArrayList<>();
            for (int owner : in.numbers()) owned.add(Map.entry(packages.get(owner), in.text()));
            return Optional.of(owned);
        } catch (IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    private void keep(List<Map.Entry<PackageData, String>> owned) throws IOException {
        Map<PackageData, Integer> numbers = new HashMap<>();
        for (PackageData member : packages) numbers.put(member, numbers.size());
        try {
            IndexOutput out = new IndexOutput(key);
            out.numbers(owned.stream()
                    .mapToInt(entry -> requireNonNull(numbers.get(entry.getKey())))
                    .toArray());
            owned.forEach(entry -> out.text(entry.getValue()));
            cache.put(key, out.finish());
        } catch (IndexOutput.TooLarge e) {
            // The next start makes the pass again.
        }
    }
}
