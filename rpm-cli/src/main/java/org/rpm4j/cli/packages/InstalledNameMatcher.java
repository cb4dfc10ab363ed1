package org.rpm4j.cli.packages;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.version.Evr;

/**
 * Matches installed packages against name arguments, and records which names have matched. An empty list matches every
 * package.
 */
final class InstalledNameMatcher implements Predicate<RpmMetadata> {
    private final List<String> names;
    private final Set<String> unmatched;

    private final boolean namePatterns;

    /** Takes the arguments, and whether a bare name may be a pattern, which in rpm needs {@code -a}. */
    InstalledNameMatcher(List<String> names, boolean namePatterns) {
        for (String name : namePatterns ? List.<String>of() : names) {
            if (name.contains("?") || name.contains("["))
                throw new IllegalArgumentException(
                        "a version may have a *, but a pattern such as " + Syntax.quote(name) + " needs -a");
        }
        this.namePatterns = namePatterns;
        this.names = names;
        this.unmatched = new LinkedHashSet<>(names);
    }

    @Override
    public boolean test(RpmMetadata rpm) {
        List<String> matching =
                names.stream().filter(name -> matches(name, rpm)).toList();
        matching.forEach(unmatched::remove);
        return names.isEmpty() || !matching.isEmpty();
    }

    /** Matches a glob pattern against the package name, or a literal name followed by a pattern against the NEVRA. */
    private boolean matches(String label, RpmMetadata rpm) {
        if (namePatterns && Glob.matches(label, rpm.name())) return true;
        if (!label.startsWith(rpm.name())) return false;
        if (!namePatterns && !label.substring(rpm.name().length()).matches("(?s)([-.].*)?")) return false;
        Evr evr = rpm.evr();
        return Stream.of("-", "-" + evr.epoch().orElse(0) + ":")
                .flatMap(epoch -> Stream.of(
                        "",
                        epoch + evr.version(),
                        epoch + evr.version() + "-" + evr.release().orElse("")))
                .flatMap(version -> Stream.of(version, version + "." + rpm.arch()))
                .anyMatch(rest -> Glob.matches(label.substring(rpm.name().length()), rest));
    }

    /** Reports the names that matched nothing, and returns the status. */
    int report(Terminal terminal, boolean json) {
        unmatched.forEach(name -> printNotFound("package " + name + " is not installed", terminal, json));
        return unmatched.isEmpty() ? Subcommand.EXIT_OK : Subcommand.EXIT_FAILED;
    }

    /**
     * Prints a "not found" message on standard output, like rpm, or on standard error if it would corrupt JSON output.
     */
    static void printNotFound(String line, Terminal terminal, boolean json) {
        if (json) {
            terminal.warn(line);
        } else {
            terminal.println(line);
        }
    }

    /**
     * Refuses the patterns of {@code -a} that would select other packages than in rpm, which reads them as regular
     * expressions with a shell's {@code *}.
     */
    static void requirePlainPatterns(List<String> patterns, boolean rpmStyle) {
        for (String pattern : patterns) {
            if (pattern.matches("(?s)|[!^].*|.*[=|$\\\\].*") || (rpmStyle && pattern.matches("(?s).*([?({]|\\[!).*")))
                throw new IllegalArgumentException("-a takes patterns of names with "
                        + (rpmStyle ? "* and []" : "*, ? and []") + ", not " + Syntax.quote(pattern));
        }
    }
}
