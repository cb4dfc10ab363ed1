package org.rpm4j.repo.internal.model;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.internal.text.Glob;
import org.rpm4j.version.Evr;

/** Matches packages against the names, NEVRA forms and glob patterns that dnf accepts. */
public final class Names {
    private static final int MAX_NAME_LENGTH = 800;

    private Names() {}

    /** Returns whether the text is the package's name, alone or with its architecture, its version, or both. */
    public static boolean matches(String text, PackageData candidate) {
        if (!text.startsWith(candidate.name())) return false;
        String rest = text.substring(candidate.name().length());
        String arch = "." + candidate.arch();
        if (rest.endsWith(arch + ".rpm")) rest = rest.substring(0, rest.length() - ".rpm".length());
        if (rest.endsWith(arch)) rest = rest.substring(0, rest.length() - arch.length());
        Evr evr = candidate.evr();
        String epoch = "-" + evr.epoch().orElse(0) + ":";
        if (rest.startsWith(epoch)) rest = "-" + rest.substring(epoch.length());
        return rest.isEmpty()
                || rest.equals("-" + evr.version())
                || rest.equals("-" + evr.version() + "-" + evr.release().orElse(""));
    }

    /**
     * Returns the package names that the text could start with: the whole text, and each prefix that ends before a dash
     * or a dot.
     */
    public static Stream<String> stems(String text) {
        return IntStream.iterate(Math.min(text.length(), MAX_NAME_LENGTH), end -> end > 0, end -> end - 1)
                .filter(end -> end == text.length() || text.charAt(end) == '-' || text.charAt(end) == '.')
                .mapToObj(end -> text.substring(0, end));
    }

    /**
     * Returns the packages that match a name or glob pattern. As in dnf, the first of these forms that matches any
     * package is used: NAME-VERSION-RELEASE.ARCH, NAME.ARCH, NAME, NAME-VERSION-RELEASE, NAME-VERSION, and the whole
     * text as one pattern.
     */
    public static List<PackageData> select(String text, List<PackageData> packages) {
        for (Predicate<PackageData> form : forms(text)) {
            List<PackageData> found = packages.stream().filter(form).toList();
            if (!found.isEmpty()) return found;
        }
        return List.of();
    }

    /** Returns whether a pattern matches a package's name, alone or with its version and release. */
    public static boolean matchesWithoutArch(String pattern, PackageData candidate) {
        return named(pattern).or(withRelease(pattern)).test(candidate);
    }

    private static List<Predicate<PackageData>> forms(String text) {
        int dot = text.lastIndexOf('.');
        String stem = text.substring(0, Math.max(0, dot));
        Predicate<PackageData> arch = candidate -> dot > 0 && Glob.matches(text.substring(dot + 1), candidate.arch());
        return List.of(
                arch.and(withRelease(stem)),
                arch.and(named(stem)),
                named(text),
                withRelease(text),
                withVersion(text),
                candidate ->
                        Glob.isPattern(text) ? Glob.matches(text, candidate.toString()) : matches(text, candidate));
    }

    private static Predicate<PackageData> named(String pattern) {
        return candidate -> Glob.matches(pattern, candidate.name()) || pattern.equals(candidate.name());
    }

    private static Predicate<PackageData> withVersion(String pattern) {
        int dash = pattern.lastIndexOf('-');
        int colon = Math.max(dash, pattern.indexOf(':', dash));
        if (dash < 1) return candidate -> false;
        return named(pattern.substring(0, dash))
                .and(candidate -> Glob.matches(
                                pattern.substring(colon + 1), candidate.evr().version())
                        && (colon == dash
                                || Glob.matches(
                                        pattern.substring(dash + 1, colon),
                                        Long.toString(candidate.evr().epoch().orElse(0)))));
    }

    private static Predicate<PackageData> withRelease(String pattern) {
        int dash = pattern.lastIndexOf('-');
        if (dash < 1) return candidate -> false;
        return withVersion(pattern.substring(0, dash))
                .and(candidate -> Glob.matches(
                        pattern.substring(dash + 1), candidate.evr().release().orElse("")));
    }
}
