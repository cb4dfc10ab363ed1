package org.rpm4j.internal.format;

/** Compares versions, and the parts of {@code epoch:version-release}, in place and without allocating. */
public final class VersionText {
    private static final int END = -1;

    private VersionText() {}

    /** Compares two substrings with rpm's {@code rpmvercmp} algorithm. */
    public static int compare(String a, int aFrom, int aTo, String b, int bFrom, int bTo) {
        int i = aFrom;
        int j = bFrom;
        while (true) {
            while (i < aTo && isSeparator(a.charAt(i))) i++;
            while (j < bTo && isSeparator(b.charAt(j))) j++;
            int x = i < aTo ? a.charAt(i) : END;
            int y = j < bTo ? b.charAt(j) : END;
            int kinds = Integer.compare(rank(x), rank(y));
            if (kinds != 0 || x == END) return kinds;
            if (isDigit(x)) {
                while (i < aTo && a.charAt(i) == '0') i++;
                while (j < bTo && b.charAt(j) == '0') j++;
                // The first differing digit counts only if the numbers turn out equally long.
                int first = 0;
                for (; ; i++, j++) {
                    x = i < aTo ? a.charAt(i) : END;
                    y = j < bTo ? b.charAt(j) : END;
                    if (!isDigit(x) || !isDigit(y)) break;
                    if (first == 0) first = x - y;
                }
                if (isDigit(x) != isDigit(y)) return isDigit(x) ? 1 : -1;
                if (first != 0) return Integer.signum(first);
            } else if (isLetter(x)) {
                for (; ; i++, j++) {
                    x = i < aTo ? a.charAt(i) : END;
                    y = j < bTo ? b.charAt(j) : END;
                    if (!isLetter(x) || !isLetter(y)) break;
                    if (x != y) return x < y ? -1 : 1;
                }
                if (isLetter(x) != isLetter(y)) return isLetter(x) ? 1 : -1;
            } else {
                i++;
                j++;
            }
        }
    }

    /** Returns the index at which the version starts: after the epoch and its colon, or 0 if there is no epoch. */
    public static int versionStart(String evr) {
        int at = 0;
        while (at < evr.length() && isDigit(evr.charAt(at))) at++;
        return at < evr.length() && evr.charAt(at) == ':' ? at + 1 : 0;
    }

    /** Returns the index at which the version ends: the last hyphen, or the length if there is no release. */
    public static int versionEnd(String evr) {
        int dash = evr.lastIndexOf('-');
        return dash < 0 ? evr.length() : dash;
    }

    /** Compares the epochs of two EVR strings whose versions start at the given indexes. A missing epoch is 0. */
    public static int compareEpochs(String a, int aVersion, String b, int bVersion) {
        if (aVersion <= 1 && bVersion <= 1) return 0;
        return compare(
                aVersion > 1 ? a : "0",
                0,
                Math.max(aVersion - 1, 1),
                bVersion > 1 ? b : "0",
                0,
                Math.max(bVersion - 1, 1));
    }

    /** Ranks the kinds of segment in ascending order: tilde, end of string, caret, letters, digits. */
    private static int rank(int c) {
        if (isDigit(c)) return 4;
        return c == END ? 1 : c == '~' ? 0 : c == '^' ? 2 : 3;
    }

    private static boolean isSeparator(char c) {
        return !isDigit(c) && !isLetter(c) && c != '~' && c != '^';
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isLetter(int c) {
        int lower = c | 0x20;
        return lower >= 'a' && lower <= 'z';
    }
}
