package org.rpm4j.repo.internal.rpmmd;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.repo.internal.model.PackageDraft;

/** Receives the packages from the XML and SQLite parsers, and converts the fields that both formats share. */
final class PackageCollector {
    private final UnaryOperator<String> shareVersion;
    private final Consumer<PackageDraft> sink;
    private boolean empty = true;

    /**
     * Creates a collector that passes packages to {@code sink}. {@code shareVersion} may intern the version strings of
     * dependencies.
     */
    PackageCollector(UnaryOperator<String> shareVersion, Consumer<PackageDraft> sink) {
        this.shareVersion = shareVersion;
        this.sink = sink;
    }

    /** Returns a dependency from the fields that XML and SQLite metadata both have. */
    Dependency dependency(
            String name, String comparison, String epoch, String version, String release, boolean prerequisite) {
        int flags = version.isEmpty()
                ? 0
                : switch (comparison) {
                    case "LT" -> DependencyFlags.LESS;
                    case "GT" -> DependencyFlags.GREATER;
                    case "EQ" -> DependencyFlags.EQUAL;
                    case "LE" -> DependencyFlags.LESS | DependencyFlags.EQUAL;
                    case "GE" -> DependencyFlags.GREATER | DependencyFlags.EQUAL;
                    default -> 0;
                };
        String evr = flags == 0
                ? ""
                : shareVersion.apply((epoch.isEmpty() || epoch.equals("0") ? "" : epoch + ":")
                        + version
                        + (release.isEmpty() ? "" : "-" + release));
        return Dependency.of(name, prerequisite ? flags | DependencyFlags.PREREQ : flags, evr);
    }

    /** Parses an epoch. A missing or non-numeric one, as old generators write, is 0. */
    static long epoch(String text) {
        return Math.max(0, number(text));
    }

    /** Parses a size or time, returning {@link PackageDraft#ABSENT} unless the text is 1 to 18 digits. */
    static long number(String text) {
        if (text.isEmpty() || text.length() > 18) return PackageDraft.ABSENT;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < '0' || text.charAt(i) > '9') return PackageDraft.ABSENT;
        }
        return Long.parseLong(text);
    }

    /** Adds a package whose base and href are still unresolved, as they appear in the metadata. */
    void add(PackageDraft draft) {
        empty = false;
        sink.accept(draft);
    }

    boolean isEmpty() {
        return empty;
    }
}
