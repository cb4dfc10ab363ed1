package org.rpm4j.scheduler.internal.engine;

import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/** Estimates job durations: from the caller's settings, else from the last run, else from a typical job. */
final class Estimates {
    private static final long UNKNOWN_MILLIS = 60_000;

    private final Map<String, Duration> given;
    private final Map<String, Long> remembered;
    private final long usual;

    Estimates(Map<String, Duration> given, Map<String, Long> remembered) {
        this.given = given;
        this.remembered = remembered;
        usual = Stream.concat(given.values().stream().map(Duration::toMillis), remembered.values().stream())
                .sorted()
                .skip((given.size() + remembered.size()) / 2)
                .findFirst()
                .orElse(UNKNOWN_MILLIS);
    }

    long millis(Node job) {
        String source = job.source.fileName();
        Duration stated = given.get(source);
        return Math.max(
                1,
                stated != null ? stated.toMillis() : remembered.getOrDefault(SourcePackage.packageName(source), usual));
    }
}
