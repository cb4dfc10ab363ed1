package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;

/** Collects warnings of what an answer about source packages cannot know, because some of them have not been built. */
final class SourceWarnings {
    private static final int MAX_NAMES_SHOWN = 10;

    final List<String> lines = new ArrayList<>();

    void assumed(Stream<Dependency> requirements) {
        add(
                "no binary packages are loaded, so the answer ignores the build requirements that no source declares in that version",
                requirements);
    }

    void unbuilt(Stream<RpmPackage> sources) {
        add("these sources have not been built, so the answer ignores what their packages will require", sources);
    }

    void outdated(Stream<RpmPackage> sources) {
        add("the answer uses the dependencies of binary packages of another version for these sources", sources);
    }

    void unresolved(Stream<RpmPackage> sources) {
        add(
                "the binary packages cannot satisfy the build requirements of these sources, so they may be affected too",
                sources);
    }

    private void add(String message, Stream<?> items) {
        List<String> names = items.map(Object::toString).distinct().sorted().toList();
        if (!names.isEmpty())
            lines.add(message + ": " + String.join(", ", names.subList(0, Math.min(MAX_NAMES_SHOWN, names.size())))
                    + (names.size() > MAX_NAMES_SHOWN ? " and " + (names.size() - MAX_NAMES_SHOWN) + " more" : ""));
    }
}
