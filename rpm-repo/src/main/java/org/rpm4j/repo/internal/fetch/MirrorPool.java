package org.rpm4j.repo.internal.fetch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.io.Failures;

/**
 * Chooses among mirrors, and remembers their failures across files and threads. A mirror that fails is tried after the
 * others. One that is down for several files in a row is not asked again. Thread-safe.
 */
public final class MirrorPool {
    private static final int FILES_BEFORE_GIVING_UP = 3;

    private final Map<String, Health> health = new HashMap<>();

    /** Fetches a file from one mirror, and returns empty if the mirror does not have it. */
    @FunctionalInterface
    public interface Request<M, T> {
        Optional<T> send(M mirror) throws IOException;
    }

    /** The failures of one mirror since its last success. */
    private static final class Health {
        int outages;
        int badFiles;
        int failedFiles;

        @Nullable
        IOException lastOutage;
    }

    /**
     * Returns a file from the first mirror that has it, or empty if each says that it has none. Transient failures are
     * retried only after every other mirror has been tried.
     *
     * @param nameOf identifies a mirror among those of all files
     * @throws IOException the most telling failure, with those of the other mirrors as suppressed exceptions
     */
    public <M, T> Optional<T> fetch(List<M> mirrors, Function<M, String> nameOf, int attempts, Request<M, T> request)
            throws IOException {
        Map<M, IOException> failures = new LinkedHashMap<>();
        List<M> remaining = mirrors;
        for (int attempt = 1; !remaining.isEmpty(); attempt++) {
            List<M> again = new ArrayList<>();
            for (M mirror : healthiestFirst(remaining, nameOf)) {
                Failures.checkInterrupt();
                String name = nameOf.apply(mirror);
                Optional<IOException> down = reasonForGivingUp(name);
                if (down.isPresent()) {
                    failures.putIfAbsent(
                            mirror,
                            new RpmHttpException(
                                    name + ": this mirror is no longer asked, after " + Failures.describe(down.get()),
                                    name,
                                    down.get()));
                    continue;
                }
                try {
                    Optional<T> found = request.send(mirror);
                    recordResponse(name, found.isPresent());
                    if (found.isPresent()) return found;
                    failures.remove(mirror);
                } catch (IOException e) {
                    Failures.rethrowIfFatal(e);
                    failures.put(mirror, e);
                    recordFailure(name, e, attempt == attempts);
                    if (attempt < attempts && Http.isTransient(e)) again.add(mirror);
                }
            }
            boolean retries = !again.isEmpty() && Http.pauseAfter(requireNonNull(failures.get(again.get(0))), attempt);
            remaining = retries ? again : List.of();
        }
        if (failures.isEmpty()) return Optional.empty();
        throw mostTelling(failures.values());
    }

    /** A mirror that lacks the file says least about why the file cannot be had. */
    private static IOException mostTelling(Collection<IOException> failures) {
        IOException chosen = Collections.min(failures, Comparator.comparing(MirrorPool::isNotFound));
        failures.stream().filter(other -> !other.equals(chosen)).forEach(chosen::addSuppressed);
        return chosen;
    }

    private static boolean isNotFound(IOException e) {
        return e instanceof NoSuchFileException
                || (e instanceof RpmHttpException http && http.status().orElse(0) == HttpURLConnection.HTTP_NOT_FOUND);
    }

    private synchronized <M> List<M> healthiestFirst(List<M> mirrors, Function<M, String> nameOf) {
        Comparator<Health> order =
                Comparator.<Health>comparingInt(state -> state.outages).thenComparingInt(state -> state.badFiles);
        return mirrors.stream()
                .sorted(Comparator.comparing(mirror -> healthOf(nameOf.apply(mirror)), order))
                .toList();
    }

    private synchronized Optional<IOException> reasonForGivingUp(String name) {
        Health state = healthOf(name);
        return state.failedFiles < FILES_BEFORE_GIVING_UP ? Optional.empty() : Optional.ofNullable(state.lastOutage);
    }

    private synchronized void recordResponse(String name, boolean found) {
        if (found) health.remove(name);
        else healthOf(name).badFiles++;
    }

    private synchronized void recordFailure(String name, IOException failure, boolean lastAttempt) {
        Health state = healthOf(name);
        if (failure instanceof RpmHttpException && Http.isTransient(failure)) {
            state.outages++;
            state.lastOutage = failure;
            if (lastAttempt) state.failedFiles++;
        } else {
            state.badFiles++;
        }
    }

    private Health healthOf(String name) {
        return health.computeIfAbsent(name, key -> new Health());
    }
}
