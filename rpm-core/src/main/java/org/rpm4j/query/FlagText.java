package org.rpm4j.query;

import java.util.List;
import java.util.StringJoiner;
import org.rpm4j.metadata.FileType;

/** Spells out the bits of modes and flags. */
final class FlagText {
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
        return names(flags, "", List.of("<", ">", "="), 1, 2, 3);
    }

    static String fileFlags(long flags) {
        return names(flags, "", List.of("d", "c", "s", "m", "n", "g", "l", "r", "a"), 1, 0, 5, 3, 4, 6, 7, 8, 12);
    }

    static String dependencyType(long flags) {
        // Found requirements and found provides have a bit each, and one name.
        long merged = flags | ((flags >> 1) & (1 << 14));
        String text = names(
                merged,
                ",",
                List.of(
                        "pre",
                        "post",
                        "preun",
                        "postun",
                        "verify",
                        "interp",
                        "rpmlib",
                        "auto",
                        "prereq",
                        "pretrans",
                        "posttrans",
                        "preuntrans",
                        "postuntrans",
                        "config",
                        "missingok",
                        "meta"),
                9,
                10,
                11,
                12,
                13,
                8,
                24,
                14,
                6,
                7,
                5,
                20,
                21,
                28,
                19,
                29);
        return text.isEmpty() ? "manual" : text;
    }

    private static String names(long flags, String separator, List<String> names, int... bits) {
        StringJoiner text = new StringJoiner(separator);
        for (int i = 0; i < bits.length; i++) {
            if ((flags & (1L << bits[i])) != 0) text.add(names.get(i));
        }
        return text.toString();
    }
}
