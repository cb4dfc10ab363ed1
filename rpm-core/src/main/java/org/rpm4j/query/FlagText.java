package org.rpm4j.query;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.metadata.FileType;

/** Formats file modes and rpm's flag bits as text. */
final class FlagText {
    private static final List<Map.Entry<String, Integer>> DEPENDENCY_TYPES = List.of(
            Map.entry("pre", DependencyFlags.PRE),
            Map.entry("post", DependencyFlags.POST),
            Map.entry("preun", DependencyFlags.PREUN),
            Map.entry("postun", DependencyFlags.POSTUN),
            Map.entry("verify", DependencyFlags.VERIFY),
            Map.entry("interp", DependencyFlags.INTERPRETER),
            Map.entry("rpmlib", DependencyFlags.RPMLIB),
            Map.entry("auto", DependencyFlags.FOUND_REQUIREMENT | DependencyFlags.FOUND_PROVIDE),
            Map.entry("prereq", DependencyFlags.PREREQ),
            Map.entry("pretrans", DependencyFlags.PRETRANS),
            Map.entry("posttrans", DependencyFlags.POSTTRANS),
            Map.entry("preuntrans", DependencyFlags.PREUNTRANS),
            Map.entry("postuntrans", DependencyFlags.POSTUNTRANS),
            Map.entry("config", DependencyFlags.CONFIG),
            Map.entry("missingok", DependencyFlags.MISSING_OK),
            Map.entry("meta", DependencyFlags.META));

    private static final long READLINK_FAILED = 1 << 28;
    private static final long READ_FAILED = 1 << 29;

    private FlagText() {}

    static String permissions(int mode) {
        StringBuilder text = new StringBuilder(
                switch (FileType.ofMode(mode)) {
                    case REGULAR -> "-";
                    case DIRECTORY -> "d";
                    case SYMLINK -> "l";
                    case CHARACTER_DEVICE -> "c";
                    case BLOCK_DEVICE -> "b";
                    case FIFO -> "p";
                    case SOCKET -> "s";
                    case UNKNOWN -> "?";
                });
        for (int who = 0; who < 3; who++) {
            int bits = mode >> (6 - 3 * who);
            String run = (mode & (04000 >> who)) == 0 ? "-x" : who == 2 ? "Tt" : "Ss";
            text.append((bits & 4) != 0 ? 'r' : '-')
                    .append((bits & 2) != 0 ? 'w' : '-')
                    .append(run.charAt(bits & 1));
        }
        return text.toString();
    }

    static String comparison(long flags) {
        return ((flags & DependencyFlags.LESS) != 0 ? "<" : "")
                + ((flags & DependencyFlags.GREATER) != 0 ? ">" : "")
                + ((flags & DependencyFlags.EQUAL) != 0 ? "=" : "");
    }

    static String fileFlags(long flags) {
        return names(flags, List.of("d", "c", "s", "m", "n", "g", "l", "r", "a"), 1, 0, 5, 3, 4, 6, 7, 8, 12);
    }

    static String triggerType(long flags) {
        if ((flags & DependencyFlags.TRIGGER_PREIN) != 0) return "prein";
        if ((flags & DependencyFlags.TRIGGER_IN) != 0) return "in";
        if ((flags & DependencyFlags.TRIGGER_UN) != 0) return "un";
        return (flags & DependencyFlags.TRIGGER_POSTUN) != 0 ? "postun" : "";
    }

    static String fileState(long state) {
        List<String> states = List.of("normal", "replaced", "not installed", "net shared", "wrong color");
        if ((int) state == -1) return "missing";
        return state >= 0 && state < states.size() ? states.get((int) state) : "(unknown)";
    }

    /**
     * Returns the letters of {@code rpm -V}, with the padding for each bit that is clear, and a question mark where a
     * file could not be read.
     */
    static String verifyFlags(long flags, String padding) {
        String letters = "SM5DLUGTP";
        int[] bits = {1, 6, 0, 7, 2, 3, 4, 5, 8};
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < bits.length; i++) {
            char letter = letters.charAt(i);
            boolean unread =
                    (letter == '5' && (flags & READ_FAILED) != 0) || (letter == 'L' && (flags & READLINK_FAILED) != 0);
            text.append(unread ? "?" : (flags & (1L << bits[i])) != 0 ? String.valueOf(letter) : padding);
        }
        return text.toString();
    }

    static String dependencyType(long flags) {
        String text = DEPENDENCY_TYPES.stream()
                .filter(type -> (flags & type.getValue()) != 0)
                .map(Map.Entry::getKey)
                .collect(Collectors.joining(","));
        return text.isEmpty() ? "manual" : text;
    }

    private static String names(long flags, List<String> names, int... bits) {
        StringJoiner text = new StringJoiner("");
        for (int i = 0; i < bits.length; i++) {
            if ((flags & (1L << bits[i])) != 0) text.add(names.get(i));
        }
        return text.toString();
    }
}
