package org.rpm4j.cli.packages;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rpm4j.cli.common.Subcommand;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.version.Evr;

/** Tells the installed packages that some names mean, and remembers which names have matched. No name means all. */
final class InstalledNames implements Predicate<RpmMetadata> {
    private final List<String> names;
    private final Set<String> unmatched;

    InstalledNames(List<String> names) {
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

    /** Takes a pattern of names, or a name and a pattern of what follows it in a NEVRA. */
    private static boolean matches(String label, RpmMetadata rpm) {
        if (Glob.matches(label, rpm.name())) return true;
        if (!label.startsWith(rpm.name())) return false;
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
        unmatched.forEach(name -> sayNo("package " + name + " is not installed", terminal, json));
        return unmatched.isEmpty() ? Subcommand.YES : Subcommand.NO;
    }

    /** rpm prints such a line among its answers, where it would break JSON. */
    static void sayNo(String line, Terminal terminal, boolean json) {
        if (json) {
            terminal.warn(line);
        } else {
            terminal.println(line);
        }
    }
}
