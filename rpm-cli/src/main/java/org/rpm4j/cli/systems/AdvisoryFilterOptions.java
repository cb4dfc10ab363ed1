package org.rpm4j.cli.systems;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.Advisory;
import picocli.CommandLine.Option;

/** The options that choose which advisories are listed, and which of those make the exit status 1. */
final class AdvisoryFilterOptions {
    enum Type {
        SECURITY,
        BUGFIX,
        ENHANCEMENT,
        NEWPACKAGE
    }

    enum Severity {
        LOW,
        MODERATE,
        IMPORTANT,
        CRITICAL
    }

    /** The severities come first, in the same order as in {@link Severity}. */
    enum Threshold {
        LOW,
        MODERATE,
        IMPORTANT,
        CRITICAL,
        SECURITY,
        ANY,
        NEVER
    }

    @Option(
            names = "--type",
            paramLabel = "TYPE",
            split = ",",
            description = "List only advisories of these types: security, bugfix, enhancement or newpackage.")
    List<Type> types = new ArrayList<>();

    @Option(names = "--security", description = "List only security advisories. Short for --type security.")
    boolean security;

    @Option(
            names = {"--severity", "--sec-severity"},
            paramLabel = "LEVEL",
            split = ",",
            description = "List only advisories of these severities: low, moderate, important or critical.")
    List<Severity> severities = new ArrayList<>();

    @Option(
            names = "--advisory",
            paramLabel = "ID",
            split = ",",
            description = "List only the advisories whose ids match these glob patterns.")
    List<String> ids = new ArrayList<>();

    @Option(
            names = "--cve",
            paramLabel = "CVE",
            split = ",",
            description = "List only the advisories that fix one of these CVEs.")
    List<String> cves = new ArrayList<>();

    @Option(
            names = "--ignore",
            paramLabel = "ID|CVE",
            split = ",",
            description =
                    "Leave out the advisory with this id, and any whose CVEs are all ignored. Each may be a glob pattern.")
    List<String> ignored = new ArrayList<>();

    @Option(
            names = "--ignore-file",
            paramLabel = "FILE",
            description =
                    "Read more ids and CVEs to ignore from this file, one on each line. # starts a comment. May be repeated.")
    List<Path> ignoreFiles = new ArrayList<>();

    @Option(
            names = "--fail-on",
            paramLabel = "LEVEL",
            description =
                    "Exit with 1 only for a security advisory of at least this severity, or of none. Also: security, any (the default) or never.")
    Threshold threshold = Threshold.ANY;

    /** Returns the test for the advisories to list. One must pass every filter that was given. */
    Predicate<Advisory> filter() throws IOException {
        List<String> skipped = new ArrayList<>(ignored);
        for (Path file : ignoreFiles) skipped.addAll(readIds(file));
        Set<Type> wanted = new HashSet<>(types);
        if (security) wanted.add(Type.SECURITY);
        return advisory -> (wanted.isEmpty()
                        || typeOf(advisory).filter(wanted::contains).isPresent())
                && (severities.isEmpty()
                        || severityOf(advisory).filter(severities::contains).isPresent())
                && (ids.isEmpty() || matches(ids, advisory.id()))
                && (cves.isEmpty() || advisory.cves().stream().anyMatch(cve -> matches(cves, cve)))
                && !matches(skipped, advisory.id())
                && (advisory.cves().isEmpty() || !advisory.cves().stream().allMatch(cve -> matches(skipped, cve)));
    }

    /**
     * Refuses a line of several words, because a comment or an expiry date taken for a pattern would hide advisories.
     */
    private static List<String> readIds(Path file) throws IOException {
        List<String> ids = new ArrayList<>();
        List<List<String>> lines = TextFiles.readLines(file);
        for (int i = 0; i < lines.size(); i++) {
            if (lines.get(i).size() > 1)
                throw RpmFormatException.atLine(
                        file.toString(), i + 1, "a line has one id or CVE, and a comment starts with #");
            ids.addAll(lines.get(i));
        }
        return ids;
    }

    /**
     * Returns a warning for each id or CVE to list that no advisory has, since the empty result would look like good
     * news.
     */
    List<String> unmatched(List<Advisory> all) {
        return Stream.concat(
                        ids.stream()
                                .filter(id -> all.stream().noneMatch(advisory -> matches(List.of(id), advisory.id()))),
                        cves.stream()
                                .filter(id -> all.stream()
                                        .flatMap(advisory -> advisory.cves().stream())
                                        .noneMatch(cve -> matches(List.of(id), cve))))
                .map(id -> "no advisory in these repositories matches " + id)
                .toList();
    }

    boolean fails(Advisory advisory) {
        if (threshold == Threshold.ANY || threshold == Threshold.NEVER) return threshold == Threshold.ANY;
        return typeOf(advisory).equals(Optional.of(Type.SECURITY))
                && (threshold == Threshold.SECURITY
                        || severityOf(advisory)
                                .map(level -> level.compareTo(Severity.valueOf(threshold.name())) >= 0)
                                .orElse(true));
    }

    private static boolean matches(List<String> patterns, String id) {
        return patterns.stream()
                .anyMatch(pattern -> Glob.matches(pattern.toUpperCase(Locale.ROOT), id.toUpperCase(Locale.ROOT)));
    }

    private static Optional<Type> typeOf(Advisory advisory) {
        return Optional.ofNullable(
                switch (advisory.type().orElse("").toLowerCase(Locale.ROOT)) {
                    case "security" -> Type.SECURITY;
                    case "bugfix", "recommended" -> Type.BUGFIX;
                    case "enhancement", "feature", "optional" -> Type.ENHANCEMENT;
                    case "newpackage" -> Type.NEWPACKAGE;
                    default -> null;
                });
    }

    private static Optional<Severity> severityOf(Advisory advisory) {
        return Optional.ofNullable(
                switch (advisory.severity().orElse("")) {
                    case "Low" -> Severity.LOW;
                    case "Moderate", "Medium" -> Severity.MODERATE;
                    case "Important", "High" -> Severity.IMPORTANT;
                    case "Critical", "Urgent" -> Severity.CRITICAL;
                    default -> null;
                });
    }
}
