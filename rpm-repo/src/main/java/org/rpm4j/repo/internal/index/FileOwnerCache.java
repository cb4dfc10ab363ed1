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

/** Caches the result of a scan of a repository's file lists, because every run looks up the same paths. */
public final class FileOwnerCache {
    private final IndexCache cache;
    private final String key;
    private final List<PackageData> packages;

    /** Scans the file lists for the wanted paths. */
    @FunctionalInterface
    public interface Scan {
        void run(BiConsumer<PackageData, String> found) throws IOException;
    }

    /**
     * Creates a cache entry for a set of paths. {@code metadataKey} must uniquely identify both the packages and their
     * file lists.
     */
    public FileOwnerCache(IndexCache cache, String metadataKey, Set<String> wanted, List<PackageData> packages) {
        this.cache = cache;
        this.key = metadataKey + "\0" + String.join("\0", new TreeSet<>(wanted));
        this.packages = packages;
    }

    /** Passes the cached owners to {@code found}. On a cache miss, runs the scan first and stores its result. */
    public void report(Scan scan, BiConsumer<PackageData, String> found) throws IOException {
        Optional<List<Map.Entry<PackageData, String>>> cached =
                cache.map(key).flatMap(bytes -> IndexInput.open(bytes, key)).flatMap(this::read);
        List<Map.Entry<PackageData, String>> owned = cached.orElseGet(ArrayList::new);
        if (cached.isEmpty()) {
            scan.run((owner, path) -> owned.add(Map.entry(owner, path)));
            store(owned);
        }
        owned.forEach(entry -> found.accept(entry.getKey(), entry.getValue()));
    }

    private Optional<List<Map.Entry<PackageData, String>>> read(IndexInput in) {
        try {
            List<Map.Entry<PackageData, String>> owned = new ArrayList<>();
            for (int owner : in.readInts()) owned.add(Map.entry(packages.get(owner), in.readString()));
            return Optional.of(owned);
        } catch (IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    private void store(List<Map.Entry<PackageData, String>> owned) throws IOException {
        Map<PackageData, Integer> numbers = new HashMap<>();
        for (PackageData pkg : packages) numbers.put(pkg, numbers.size());
        try {
            IndexOutput out = new IndexOutput(key);
            out.writeInts(owned.stream()
                    .mapToInt(entry -> requireNonNull(numbers.get(entry.getKey())))
                    .toArray());
            owned.forEach(entry -> out.writeString(entry.getValue()));
            cache.put(key, out.finish());
        } catch (IndexOutput.TooLarge e) {
            // The result is not cached, so the next run scans again.
        }
    }
}
