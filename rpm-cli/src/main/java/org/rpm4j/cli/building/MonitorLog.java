package org.rpm4j.cli.building;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.scheduler.obs.ObsResults;

/** Prints the changes and outages that {@code obs monitor} sees, and remembers them for its summary. */
final class MonitorLog {
    private final Terminal terminal;
    private final Map<List<String>, Change> lastChanges = new HashMap<>();
    private boolean inOutage;

    /**
     * The latest change of a package's state.
     *
     * @param previous the state before it; empty if the first poll found the package in this state
     */
    private record Change(String code, Optional<String> previous, Instant time) {}

    MonitorLog(Terminal terminal) {
        this.terminal = terminal;
    }

    void changed(ObsResults.Status status) {
        Optional<Change> last = Optional.ofNullable(lastChanges.get(key(status)));
        if (last.filter(change -> change.code().equals(status.code())).isEmpty())
            lastChanges.put(
                    key(status),
                    new Change(
                            status.code(), last.map(Change::code), Instant.now().truncatedTo(ChronoUnit.SECONDS)));
        inOutage = false;
        terminal.println(status);
        terminal.flush();
    }

    void outage(IOException failure) {
        if (!inOutage) terminal.warn(Failures.describe(failure) + "; still polling");
        inOutage = true;
    }

    void printSummary(ObsResults results) {
        List<ObsResults.Status> failed = results.statuses().stream()
                .filter(status -> status.code().matches("failed|unresolvable|broken"))
                .toList();
        if (!failed.isEmpty()) terminal.println("Failed, unresolvable or broken (" + failed.size() + "):");
        for (ObsResults.Status status : failed) {
            Change change = requireNonNull(lastChanges.get(key(status)));
            terminal.println("  " + status
                    + change.previous()
                            .map(code -> ", was " + code + " until ")
                            .orElse(", already at the first poll at ")
                    + change.time());
        }
        String counts = results.summary().entrySet().stream()
                .map(count -> count.getValue() + " " + count.getKey())
                .collect(Collectors.joining(", "));
        terminal.println((results.isStable() ? "Stable: " : "Not stable in time: ")
                + (counts.isEmpty() ? "no packages" : counts));
    }

    private static List<String> key(ObsResults.Status status) {
        return List.of(status.repository(), status.arch(), status.name());
    }
}
