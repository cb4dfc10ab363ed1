package org.rpm4j.scheduler.internal.graph;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.internal.http.Urls;

/** Finds the files that a build graph names: relative to its base, and then to the working directory. */
public record Locations(Path base) {

    public Optional<Path> existing(String location) {
        try {
            return Urls.isHttp(location)
                    ? Optional.empty()
                    : Stream.of(base.resolve(location), Path.of(location))
                            .filter(file -> file.toFile().isFile())
                            .map(Path::toAbsolutePath)
                            .findFirst();
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** Returns a URL as it is, and a path in absolute form. */
    public String absolute(String location) {
        return Urls.isHttp(location)
                ? location
                : existing(location).map(Path::toString).orElseGet(() -> new File(location).getAbsolutePath());
    }
}
