package org.rpm4j.cli.common;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Rewrites the library's error messages for command-line users: a Java method that is suggested as the remedy is
 * replaced by the equivalent option.
 */
public final class RemedyRewriter {
    private static final Pattern LIMIT = Pattern.compile("Limits\\.with([A-Z][a-z]+)([A-Z][a-z]+)");
    private static final Pattern POLICY = Pattern.compile("VerifyPolicy\\.\\w+\\(\\) or (?=--)");

    private RemedyRewriter() {}

    public static String asFlags(String message) {
        String text = LIMIT.matcher(message)
                .replaceAll(method ->
                        ("--limit " + method.group(1) + "-" + method.group(2)).toLowerCase(Locale.ROOT) + "=N");
        return POLICY.matcher(text)
                .replaceAll("")
                .replace("ExtractOption.SKIP_UNSUPPORTED", "--skip-unsupported")
                .replace("Resolver.Builder.enableStream", "--module")
                .replace("Resolver.Builder.arch", "--arch")
                .replace("ImageBuilder.addUser", "--add-user")
                .replace("ImageBuilder.allowUnmetDependencies", "--nodeps")
                .replace("ImageBuilder.replaceDatabase", "--replace-database")
                .replace("Resolver.Builder.best(false)", "--nobest")
                .replace("Resolver.Builder.allowErasing(true)", "--allow-erasing with 'rpm4j plan' or 'rpm4j image'")
                .replace("with -Xmx", "with RPM4J_OPTS=-Xmx")
                .replace("with -Djava.io.tmpdir", "with RPM4J_OPTS=-Djava.io.tmpdir");
    }
}
