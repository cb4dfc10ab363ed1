package org.rpm4j.internal.text;

/** Matches text against a shell pattern with {@code *}, {@code ?} and {@code [...]}, in at most quadratic time. */
public final class Glob {
    private Glob() {}

    public static boolean isPattern(String text) {
        return text.indexOf('*') >= 0 || text.indexOf('?') >= 0 || text.indexOf('[') >= 0;
    }

    public static boolean matches(String pattern, String text) {
        int at = 0;
        int afterStar = -1;
        int starText = 0;
        for (int i = 0; i < text.length(); ) {
            if (at < pattern.length() && pattern.charAt(at) == '*') {
                afterStar = ++at;
                starText = i;
                continue;
            }
            int next = at < pattern.length() ? step(pattern, at, text.charAt(i)) : -1;
            if (next < 0 && afterStar < 0) return false;
            at = next < 0 ? afterStar : next;
            i = next < 0 ? ++starText : i + 1;
        }
        while (at < pattern.length() && pattern.charAt(at) == '*') at++;
        return at == pattern.length();
    }

    /** Returns the index after the pattern element at {@code at} if it matches the character, or else -1. */
    private static int step(String pattern, int at, char c) {
        char element = pattern.charAt(at);
        boolean negated = pattern.startsWith("[!", at) || pattern.startsWith("[^", at);
        int first = at + (negated ? 2 : 1);
        int end = element == '[' ? pattern.indexOf(']', first + 1) : -1;
        if (end < 0) return element == '?' || element == c ? at + 1 : -1;
        boolean found = false;
        for (int i = first; i < end; i++) {
            char low = pattern.charAt(i);
            if (i + 2 < end && pattern.charAt(i + 1) == '-') i += 2;
            found |= c >= low && c <= pattern.charAt(i);
        }
        return found != negated ? end + 1 : -1;
    }
}
