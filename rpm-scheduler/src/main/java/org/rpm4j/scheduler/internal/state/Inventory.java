package org.rpm4j.scheduler.internal.state;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.SourceEntries;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/**
 * An index of the binary packages that exist: those of earlier builds, those at the paths in the graph, and those that
 * the caller lists.
 */
public final class Inventory {
    private final BuildState output;
    private final Locations locations;
    private final Map<String, String> listed = new HashMap<>();
    private final Map<String, Optional<Path>> checked = new HashMap<>();
    private final Map<String, Long> durations = new HashMap<>();

    public Inventory(BuildState output, Locations locations, Collection<String> prebuilt) {
        this.output = output;
        this.locations = locations;
        for (String rpm : prebuilt) {
            listed.put(SourcePackage.fileName(rpm), rpm);
            listed.putIfAbsent(SourceEntries.withAnyArch(SourcePackage.fileName(rpm)), rpm);
        }
        output.records().stream()
                .sorted(Comparator.comparingLong(BuildRecord::sequence))
                .forEach(record -> durations.put(SourcePackage.packageName(record.source()), record.millis()));
    }

    /** Returns how long the last build of each source name took, whatever its version. */
    public Map<String, Long> durations() {
        return durations;
    }

    public Optional<BuildRecord> record(Node node) {
        return output.record(node.source.fileName());
    }

    /** Returns whether all binary packages of a build exist. */
    public boolean hasAll(Node build) {
        Optional<BuildRecord> record = record(build);
        if (record.isPresent()) return output.isIntact(record.get());
        return build.state == NodeStatus.DELTA
                || build.rpms.stream()
                        .allMatch(rpm -> listed.containsKey(SourcePackage.fileName(rpm))
                                || sound(rpm).isPresent());
    }

    /** Returns the binary packages of a build that are on this machine. */
    public List<Path> files(Node build) {
        return record(build)
                .map(record -> output.isIntact(record) ? output.rpms(record) : List.<Path>of())
                .orElseGet(() -> build.rpms.stream()
                        .flatMap(rpm ->
                                sound(rpm)
                                        .or(() -> sound(listed.getOrDefault(SourcePackage.fileName(rpm), rpm)))
                                        .stream())
                        .toList());
    }

    /** Returns where the package that provides a node is, if it exists. */
    public Optional<String> location(Node node) {
        if (node.rpms.isEmpty()) return Optional.empty();
        String rpm = node.rpms.get(0);
        String name = SourcePackage.fileName(rpm);
        Optional<BuildRecord> record = record(node).filter(output::isIntact);
        if (record.isPresent()) {
            return output.rpms(record.get()).stream()
                    .map(Path::toString)
                    .filter(file -> names(rpm, file))
                    .findFirst();
        }
        if (node.type == NodeKind.REMOTE
                || node.state == NodeStatus.DELTA
                || sound(rpm).isPresent()) return Optional.of(locations.absolute(rpm));
        return Optional.ofNullable(listed.get(name)).map(entry -> locations.absolute(entry.equals(name) ? rpm : entry));
    }

    /** Returns whether an expected package is a given file. */
    public static boolean names(String expected, String file) {
        String name = SourcePackage.fileName(expected);
        return name.equals(SourcePackage.fileName(file))
                || name.equals(SourceEntries.withAnyArch(SourcePackage.fileName(file)));
    }

    private Optional<Path> sound(String rpm) {
        return checked.computeIfAbsent(
                rpm,
                key -> locations.existing(rpm).filter(file -> {
                    try {
                        return BinaryPackage.read(file).isPresent();
                    } catch (IOException unsound) {
                        return false;
                    }
                }));
    }

    /** Returns the latest complete build of a source name, in any version. */
    public Optional<BuildRecord> lastBuildOf(String name) {
        return output.records().stream()
                .filter(record -> SourcePackage.packageName(record.source()).equals(name) && output.isIntact(record))
                .max(Comparator.comparingLong(BuildRecord::sequence));
    }
}
