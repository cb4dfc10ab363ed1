package org.rpm4j.scheduler.internal.state;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/** Checks whether source packages have changed since they were recorded. Each is examined once in a run. */
public final class SourceStamps {
    private final Locations locations;
    private final Limits limits;
    private final Map<String, SourceStamp> current = new HashMap<>();

    public SourceStamps(Locations locations, Limits limits) {
        this.locations = locations;
        this.limits = limits;
    }

    /** Returns whether a source is the recorded file, or has the same content. */
    public boolean isUnchanged(SourcePackage source, SourceStamp recorded) throws IOException {
        if (stamp(source, recorded).digest().equals(recorded.digest())) return true;
        if (recorded.content().isEmpty()) return false;
        if (Urls.isHttp(source.srpm()) && stamp(source, recorded).content().isEmpty())
            stampDownload(source, stamp(source, recorded));
        return withContent(source, recorded).content().equals(recorded.content());
    }

    /** Returns the current stamp of a source, with its content digest if that needs no download. */
    public SourceStamp withContent(SourcePackage source, SourceStamp recorded) throws IOException {
        SourceStamp stamp = stamp(source, recorded);
        Optional<Path> file = stamp.content().isEmpty() ? locations.existing(source.srpm()) : Optional.empty();
        if (file.isPresent()) current.put(source.fileName(), stamp.withContentOf(file.get(), limits));
        return stamp(source, recorded);
    }

    private SourceStamp stamp(SourcePackage source, SourceStamp recorded) throws IOException {
        SourceStamp known = current.get(source.fileName());
        if (known != null) return known;
        SourceStamp stamp = SourceStamp.of(source, locations, recorded);
        current.put(source.fileName(), stamp);
        return stamp;
    }

    private void stampDownload(SourcePackage source, SourceStamp stamp) throws IOException {
        Path directory = Files.createTempDirectory("rpm4j-source");
        try {
            current.put(
                    source.fileName(),
                    stamp.withContentOf(SourceFiles.fetch(source, locations, directory, limits), limits));
        } catch (IOException unavailable) {
            // The source counts as changed, and its build reports the failed download.
        } finally {
            BuildState.discard(directory);
        }
    }
}
