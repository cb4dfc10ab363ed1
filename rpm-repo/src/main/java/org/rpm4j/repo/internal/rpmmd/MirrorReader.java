package org.rpm4j.repo.internal.rpmmd;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.fetch.MirrorPool;
import org.rpm4j.repo.internal.fetch.MirroredRoot;
import org.rpm4j.repo.internal.fetch.RemoteRoot;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.RepositoryData;

/** Loads a repository that has several mirrors. The repomd.xml comes from one, and each other file from any. */
final class MirrorReader {
    /** The number of mirrors whose repomd.xml is tried, when the files that it lists turn out to be unusable. */
    private static final int MAX_INDEXES = 5;

    private final Mirrors mirrors;
    private final LoadOptions options;
    private final MirrorPool pool = new MirrorPool();
    private final Map<RepositoryRoot, URI> roots = new LinkedHashMap<>();

    MirrorReader(Mirrors mirrors, LoadOptions options) {
        this.mirrors = mirrors;
        this.options = options;
        mirrors.urls().stream()
                .map(Urls::asDirectory)
                .distinct()
                .forEach(url -> roots.put(
                        Urls.isFile(url)
                                ? new LocalRoot(Urls.toPath(url))
                                : new RemoteRoot(url, options.withOneAttempt()),
                        url));
    }

    RepositoryData read() throws IOException {
        List<RepositoryRoot> untried = new ArrayList<>(roots.keySet());
        Set<ByteBuffer> unusable = new HashSet<>();
        List<IOException> failures = new ArrayList<>();
        for (int round = 0; round < MAX_INDEXES && !untried.isEmpty(); round++) {
            Map.Entry<RepositoryRoot, IndexedReader.Index> served;
            try {
                served = pool.fetch(
                                untried,
                                RepositoryRoot::toString,
                                options.http().attempts(),
                                root -> Optional.of(
                                        Map.entry(root, readerOf(root).index(mirrors.indexChecksums(), Repomd.HREF))))
                        .orElseThrow();
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                failures.add(e);
                Stream.of(e.getSuppressed())
                        .filter(IOException.class::isInstance)
                        .map(IOException.class::cast)
                        .forEach(failures::add);
                break;
            }
            untried.remove(served.getKey());
            try {
                if (unusable.add(served.getValue().content()))
                    return readerOf(served.getKey()).read(served.getValue());
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                failures.add(e);
            }
        }
        throw combined(failures);
    }

    private IndexedReader readerOf(RepositoryRoot first) {
        List<RepositoryRoot> all = new ArrayList<>(roots.keySet());
        Collections.rotate(all, -all.indexOf(first));
        return new IndexedReader(
                options,
                first.toString(),
                new MirroredRoot(first, all, pool, options.http().attempts()),
                all.stream().map(root -> requireNonNull(roots.get(root))).toList());
    }

    private IOException combined(List<IOException> failures) {
        if (failures.size() == 1) return failures.get(0);
        String message = "none of the " + roots.size() + " mirrors can be used: "
                + failures.stream().limit(3).map(Failures::describe).collect(Collectors.joining("; "));
        IOException all = failures.get(0) instanceof RpmHttpException first
                        && failures.stream().allMatch(RpmHttpException.class::isInstance)
                ? new RpmHttpException(message, first.url(), first)
                : new IOException(message);
        failures.forEach(all::addSuppressed);
        return all;
    }
}
