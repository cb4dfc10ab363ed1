package org.rpm4j.maven;

import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Finds the text that rpmbuild would have expanded, and that this plugin leaves as it is. */
final class RpmMacros {
    /** A macro that starts a line, one in braces, one such as %_bindir, or %% outside the shell's ${name%%pattern}. */
    private static final Pattern MACRO =
            Pattern.compile("(?m)^ *%[a-z_]+|%\\{[!?]*[a-z_]\\w*[}:]|%_[a-z_]{3,}|(?<!\\$\\{[\\w@*\\[\\]]{1,64})%%");

    private RpmMacros() {}

    static void warnOf(String subject, String text, Consumer<String> warnings) {
        MACRO.matcher(text)
                .results()
                .findFirst()
                .ifPresent(macro -> warnings.accept(
                        subject + " has " + macro.group().strip() + ", but rpm's macros are not expanded"));
    }
}
