package org.rpm4j.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Suggests similar names for a name that matches nothing. */
public final class Suggestions {
    private static final int SUGGESTIONS = 5;
    private static final int LONGEST = 200;

    private Suggestions() {}

    /** Returns "; did you mean ...?" with the closest names, or an empty string if none is similar. */
    public static String didYouMean(String typed, Collection<String> names) {
        if (typed.length() > LONGEST) return "";
        String wanted = typed.toLowerCase(Locale.ROOT);
        int maxDistance = wanted.length() < 5 ? 1 : 2;
        Map<String, Integer> near = new HashMap<>();
        for (String name : names) {
            String lower = name.toLowerCase(Locale.ROOT);
            int distance = Math.abs(lower.length() - wanted.length()) <= maxDistance
                    ? distance(wanted, lower)
                    : Integer.MAX_VALUE;
            if (distance <= maxDistance) {
                near.put(name, distance);
            } else if (wanted.length() > 2 && lower.contains(wanted)) {
                near.put(name, maxDistance + lower.length());
            }
        }
        List<String> best = near.keySet().stream()
                .sorted(Comparator.<String, Integer>comparing(near::get).thenComparing(name -> name))
                .limit(SUGGESTIONS)
                .toList();
        return best.isEmpty() ? "" : "; did you mean " + String.join(", ", best) + "?";
    }

    /**
     * Returns the Damerau-Levenshtein distance (optimal string alignment): insertions, deletions, substitutions and
     * adjacent transpositions.
     */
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
