package org.rpm4j.cli.packages;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.repo.internal.model.DependencyCheck;
import org.rpm4j.version.Nevra;

/** Finds what {@code rpm -V} reports about the dependencies of installed packages. */
final class UnsatisfiedDependencies {
    private UnsatisfiedDependencies() {}

    /** Returns rpm's lines for each package that has any. A conflict counts against both of its sides. */
    static Map<Nevra, List<String>> of(InstalledSystem system) throws IOException {
        // This throws for a manifest, which has no dependencies and would pass.
        system.ownersOf("/");
        DependencyCheck check = new DependencyCheck(system.packages(RpmPackage.TAGS), path -> {
            try {
                return system.ownersOf(path);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        Map<Nevra, List<String>> found = new HashMap<>();
        Stream.concat(check.unmetRequirements().stream(), check.conflicts().stream())
                .forEach(violation -> Stream.concat(Stream.of(violation.owner()), violation.others().stream())
                        .forEach(rpm -> found.computeIfAbsent(rpm.nevra(), key -> new ArrayList<>())
                                .add(violation.text() + " (installed) "
                                        + violation.owner().nevra())));
        return found;
    }
}
