package org.rpm4j.repo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.dependency.Dependency;

/** What the readers of metadata share: it keeps each string and dependency once, and checks locations. */
final class Intake {
    private static final int PREREQUISITE = 1 << 6;
    private static final int MAX_WARNINGS = 100;

    private final String repository;
    private final Place place;
    private final Map<String, String> strings = new HashMap<>();
    private final Map<Dependency, Dependency> dependencies = new HashMap<>();
    final List<RpmPackage> packages = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();

    Intake(String repository, Place place) {
        this.repository = repository;
        this.place = place;
    }

    String share(String text) {
        String known = strings.putIfAbsent(text, text);
        return known == null ? text : known;
    }

    Dependency share(Dependency dependency) {
        Dependency known = dependencies.putIfAbsent(dependency, dependency);
        return known == null ? dependency : known;
    }

    /** Returns a dependency from the fields that XML and SQLite metadata both have. */
    Dependency dependency(
            String name, String comparison, String epoch, String version, String release, boolean prerequisite) {
        int flags = version.isEmpty()
                ? 0
                : switch (comparison) {
                    case "LT" -> 2;
                    case "GT" -> 4;
                    case "EQ" -> 8;
                    case "LE" -> 10;
                    case "GE" -> 12;
                    default -> 0;
                };
        String evr = flags == 0
                ? ""
                : share((epoch.isEmpty() || epoch.equals("0") ? "" : epoch + ":")
                        + version
                        + (release.isEmpty() ? "" : "-" + release));
        return share(Dependency.of(name, prerequisite ? flags | PREREQUISITE : flags, evr));
    }

    /** Reads an epoch, which old generators leave out or fill with words. */
    static long epoch(String text) {
        return text.length() <= 18 && !text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9')
                ? Long.parseLong(text)
                : 0;
    }

    /** Adds a package whose base and href are as the metadata has them. */
    void add(PackageDraft draft) {
        draft.repository = repository;
        Optional<String> base = place.packageBase(draft.base, draft.href);
        if (base.isEmpty()) {
            warn(place + ": the location of " + draft.nevra() + " leads out of the repository, and is ignored");
            draft.href = "";
        }
        draft.base = share(base.orElse(""));
        packages.add(new RpmPackage(draft));
    }

    private void warn(String warning) {
        if (warnings.size() < MAX_WARNINGS) warnings.add(warning);
    }
}
