package org.rpm4j.repo;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.version.Evr;

/** Matches packages by what people type, and suggests near names. */
final class Names {
    private static final int SUGGESTIONS = 5;
    private static final int LONGEST = 200;

    private Names() {}

    /** Returns whether the text is the package's name, alone or with its architecture, its version, or both. */
    static boolean matches(String text, RpmPackage candidate) {
        if (!text.startsWith(candidate.name())) return false;
        String rest = text.substring(candidate.name().length());
        String arch = "." + candidate.arch();
        if (rest.endsWith(arch + ".rpm")) rest = rest.substring(0, rest.length() - ".rpm".length());
        if (rest.endsWith(arch)) rest = rest.substring(0, rest.length() - arch.length());
        Evr evr = candidate.evr();
        String epoch = "-" + evr.epoch().orElse(0) + ":";
        if (rest.startsWith(epoch)) rest = "-" + rest.substring(epoch.length());
        return rest.isEmpty()
                || rest.equals("-" + evr.version())
                || rest.equals("-" + evr.version() + "-" + evr.release().orElse(""));
    }

    /** Returns the names that a text could start with: itself, and each part before a dash or a dot. */
    static Stream<String> stems(String text) {
        return IntStream.iterate(Math.min(text.length(), 4 * LONGEST), end -> end > 0, end -> end - 1)
                .filter(end -> end == text.length() || text.charAt(end) == '-' || text.charAt(end) == '.')
                .mapToObj(end -> text.substring(0, end));
    }

    /** Returns a test for a name or NEVRA in which {@code *} stands for any text. */
    static Predicate<RpmPackage> pattern(String pattern) {
        if (!pattern.contains("*")) return candidate -> matches(pattern, candidate);
        String[] parts = pattern.split("\\*", -1);
        return candidate -> fits(parts, candidate.name()) || fits(parts, candidate.toString());
    }

    private static boolean fits(String[] parts, String text) {
        int at = text.startsWith(parts[0]) ? parts[0].length() : -1;
        for (int i = 1; i < parts.length - 1 && at >= 0; i++) {
            int found = text.indexOf(parts[i], at);
            at = found < 0 ? -1 : found + parts[i].length();
        }
        return at >= 0 && text.substring(at).endsWith(parts[parts.length - 1]);
    }

    /** Returns "; did you mean ...?" with the nearest names, or nothing if none is near. */
    static String suggestion(String typed, Collection<String> names) {
        if (typed.length() > LONGEST) return "";
        String wanted = typed.toLowerCase(Locale.ROOT);
        int most = wanted.length() < 5 ? 1 : 2;
        Map<String, Integer> near = new HashMap<>();
        for (String name : names) {
            String lower = name.toLowerCase(Locale.ROOT);
            int distance =
                    Math.abs(lower.length() - wanted.length()) <= most ? distance(wanted, lower) : Integer.MAX_VALUE;
            if (distance <= most) {
                near.put(name, distance);
            } else if (wanted.length() > 2 && lower.contains(wanted)) {
                near.put(name, most + lower.length());
            }
        }
        List<String> best = near.keySet().stream()
                .sorted(Comparator.<String, Integer>comparing(near::get).thenComparing(name -> name))
                .limit(SUGGESTIONS)
                .toList();
        return best.isEmpty() ? "" : "; did you mean " + String.join(", ", best) + "?";
    }

    /** Counts insertions, deletions, changes and swaps of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                cost[i][j] = Math.min(
                        Math.min(cost[i - 1][j], cost[i][j - 1]) + 1,
                        cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1))
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
        return cost[a.length()][b.length()];
    }
}
