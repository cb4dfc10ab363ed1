package org.rpm4j.cli.common;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Rewrites the library's advice for a user of the command: where a message names a Java method, it gets the flag with
 * the same effect.
 */
public final class Remedies {
    private static final Pattern LIMIT = Pattern.compile("Limits\\.with([A-Z][a-z]+)([A-Z][a-z]+)");
    private static final Pattern POLICY = Pattern.compile("VerifyPolicy\\.\\w+\\(\\) or (?=--)");

    private Remedies() {}

    public static String asFlags(String message) {
        String text = LIMIT.matcher(message)
                .replaceAll(method ->
                        ("--limit " + method.group(1) + "-" + method.group(2)).toLowerCase(Locale.ROOT) + "=N");
        return POLICY.matcher(text)
                .replaceAll("")
                .replace("ExtractOption.SKIP_UNSUPPORTED", "--skip-unsupported")
                .replace("with -Xmx", "with RPM4J_OPTS=-Xmx")
                .replace("with -Djava.io.tmpdir", "with RPM4J_OPTS=-Djava.io.tmpdir");
    }
}
