package org.rpm4j.maven;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Converts Maven versions to RPM versions that sort in the same order. */
final class MavenVersions {
    private static final String NUMBERS = "[0-9]++(?:\\.[0-9]++)*+";
    private static final Pattern VERSION = Pattern.compile("(" + NUMBERS + ")([^~^]*)");
    private static final Pattern QUALIFIER = Pattern.compile("([a-z]++)([.-]?)(" + NUMBERS + "|)|(" + NUMBERS + ")");
    private static final DateTimeFormatter TIMESTAMP =
            DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private MavenVersions() {}

    /**
     * Maven's order is: pre-releases, the release, service packs, other words, build numbers, the next version. In rpm
     * a tilde sorts before the end, and capitals before small letters before digits.
     */
    static String toRpm(String version) {
        Matcher parts = VERSION.matcher(version.toLowerCase(Locale.ROOT));
        if (!parts.matches()) return version.replace('-', '~');
        return parts.group(1)
                + QUALIFIER
                        .matcher(parts.group(2))
                        .results()
                        .map(MavenVersions::qualifier)
                        .collect(Collectors.joining());
    }

    private static String qualifier(MatchResult match) {
        if (match.group(4) != null) return buildNumber(withoutTrailingZeros(match.group(4)));
        String number = withoutTrailingZeros(match.group(3));
        String word = match.group(1);
        if (!number.isEmpty() && match.group(2).isEmpty())
            word = Map.of("a", "alpha", "b", "beta", "m", "milestone").getOrDefault(word, word);
        return switch (word) {
            case "alpha", "beta", "milestone", "rc", "snapshot" -> "~" + word + number;
            case "cr" -> "~rc" + number;
            case "final", "ga", "release" -> buildNumber(number);
            case "sp" -> "+A.SP" + number;
            default -> "+" + word.toUpperCase(Locale.ROOT) + number;
        };
    }

    private static String withoutTrailingZeros(String numbers) {
        return numbers.replaceFirst("(\\.0+)+$", "");
    }

    private static String buildNumber(String digits) {
        return digits.matches("0*") ? "" : "+r" + digits;
    }

    /** Returns the release of a snapshot, which makes each build an upgrade of the last. */
    static String snapshotRelease(String release, Instant start) {
        return release + "." + TIMESTAMP.format(start);
    }

    /**
     * Converts the versions in a dependency that are the project's or a snapshot's. Others are taken to be RPM
     * versions.
     */
    static String convertIn(String dependency, String projectVersion) {
        return Pattern.compile("([<=>]\\s+(?:[0-9]+:)?)(" + Pattern.quote(projectVersion)
                        + "|[0-9][\\w.-]*-SNAPSHOT)(?=$|[\\s)-])")
                .matcher(dependency)
                .replaceAll(match -> Matcher.quoteReplacement(match.group(1) + toRpm(match.group(2))));
    }
}
