package org.rpm4j.scheduler.internal.state;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.http.Download;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.repo.Downloads;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.SourcePackage;

/** Makes source packages available as local files. */
public final class SourceFiles {
    private SourceFiles() {}

    /** Returns the path of a local source package, or downloads a remote one into a directory and checks it. */
    public static Path fetch(SourcePackage source, Locations locations, Path directory, Limits limits)
            throws IOException {
        if (!Urls.isHttp(source.srpm())) return Path.of(locations.absolute(source.srpm()));
        if (source.listed().isPresent())
            return Downloads.of(List.of(source.listed().get()))
                    .saveTo(directory)
                    .get(0);
        Path file = directory.resolve(BuildState.safe(source.fileName()));
        try (Download download = Http.of(limits).open(Urls.parse(source.srpm()))) {
            Files.copy(download, file);
        }
        String[] parts = source.checksum().split(":", 2);
        if (parts.length == 2) {
            Checksum expected = Checksum.of(parts[0], parts[1])
                    .orElseThrow(() -> new RpmFormatException(source.srpm(), "its checksum is of an unknown type"));
            Checksum.openChecked(file, source.srpm(), Optional.of(expected)).close();
        }
        return file;
    }
}
