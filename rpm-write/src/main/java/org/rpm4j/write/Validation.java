package org.rpm4j.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.dependency.Expression;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.version.Evr;

/** Rejects values that rpm would reject, or would accept and then mishandle. */
final class Validation {
    private static final long LAST_SECOND = 0xffffffffL;
    private static final Pattern CAPABILITY_CLAUSE =
            Pattern.compile("([\\w,]+)(?:=[eip]*|[+-][eip]+)(?:[+-][eip]+)*|=[eip]*");
    private static final Pattern CAPABILITY = Pattern.compile(
            "(?i)all|cap_(audit_(control|read|write)|block_suspend|bpf|checkpoint_restore|chown|dac_override"
                    + "|dac_read_search|fowner|fsetid|ipc_(lock|owner)|kill|lease|linux_immutable|mac_(admin|override)"
                    + "|mknod|net_(admin|bind_service|broadcast|raw)|perfmon|set(fcap|gid|pcap|uid)|syslog|wake_alarm"
                    + "|sys_(admin|boot|chroot|module|nice|pacct|ptrace|rawio|resource|time|tty_config))");

    private Validation() {}

    static String matching(String what, String text, String pattern, String rule) {
        if (!text.matches(pattern) || text.contains(".."))
            throw new IllegalArgumentException("the " + what + " " + Syntax.quote(text) + " is not valid: "
                    + (text.matches(pattern) ? "rpm does not allow two dots in a row" : rule));
        return text;
    }

    static String version(String what, String text) {
        return matching(what, text, "[A-Za-z0-9._+~^]+", "it may have letters, digits and . _ + ~ ^");
    }

    static String text(String what, String text) {
        if (text.indexOf(0) >= 0 || !UTF_8.newEncoder().canEncode(text))
            throw new IllegalArgumentException(
                    "the " + what + " " + Syntax.quote(text) + " has a NUL or an unpaired surrogate");
        return text;
    }

    static String line(String what, String text) {
        if (text.strip().lines().count() > 1)
            throw new IllegalArgumentException("the " + what + " " + Syntax.quote(text) + " must be one line");
        return text(what, text.strip());
    }

    /** Validates an absolute path in a package, and returns it without a trailing slash. */
    static String path(String path) {
        String bare = text("path", path).replaceFirst("(?<=.)/$", "");
        List<String> names = List.of(bare.split("/", -1));
        if (!bare.startsWith("/")
                || names.stream()
                        .skip(1)
                        .anyMatch(name -> name.matches("\\.{0,2}") || name.getBytes(UTF_8).length > 255)
                || bare.getBytes(UTF_8).length > 4094)
            throw new IllegalArgumentException("the path " + Syntax.quote(path)
                    + " is not valid: it must start with /, and have no empty, overlong, . or .. part");
        return bare;
    }

    static long seconds(Instant time) {
        if (time.getEpochSecond() < 0 || time.getEpochSecond() > LAST_SECOND)
            throw new IllegalArgumentException("a package cannot hold the time " + time);
        return time.getEpochSecond();
    }

    static Dependency dependency(DependencyKind kind, String text) {
        check(Expression.parse(text("dependency", text), kind), text);
        return Dependency.parse(text);
    }

    private static void check(Expression expression, String text) {
        String problem = "";
        if (expression instanceof Expression.Simple simple) {
            if (!simple.dependency().name().matches("[A-Za-z0-9_/\\P{ASCII}][^\\s<>=,\\p{Cntrl}]*(\\(.*\\))?"))
                problem = "write it as NAME, or as NAME >= VERSION with spaces";
            if (!simple.dependency()
                    .evr()
                    .map(Evr::toString)
                    .orElse("0")
                    .matches(
                            simple.dependency().name().matches("(user|group|groupmember)\\(.*")
                                    ? "[A-Za-z0-9+/]+"
                                    : "([0-9]+:)?[A-Za-z0-9._+~^]+(-[A-Za-z0-9._+~^]+)?"))
                problem = "its version is malformed";
        }
        if (!problem.isEmpty())
            throw new IllegalArgumentException("the dependency " + Syntax.quote(text) + " is not valid: " + problem);
        for (Expression operand : expression.operands()) check(operand, text);
    }

    /** Validates file capabilities, because rpm cannot install a file whose capabilities libcap cannot parse. */
    static String capabilities(String text) {
        for (String clause : text.split(" +", -1)) {
            Matcher parts = CAPABILITY_CLAUSE.matcher(clause);
            if (!parts.matches()
                    || !Stream.ofNullable(parts.group(1))
                            .flatMap(names -> Stream.of(names.split(",", -1)))
                            .allMatch(CAPABILITY.asMatchPredicate()))
                throw new IllegalArgumentException("the capabilities " + Syntax.quote(text)
                        + " are not valid: write Linux's names, as in cap_net_raw=ep");
        }
        return text;
    }
}
