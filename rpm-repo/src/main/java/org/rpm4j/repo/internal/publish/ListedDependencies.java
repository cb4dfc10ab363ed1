package org.rpm4j.repo.internal.publish;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.version.RpmVersions;

/** Filters the dependencies of a package down to those that createrepo_c writes to primary.xml. */
final class ListedDependencies {
    private static final int BEFORE_INSTALL = DependencyFlags.PREREQ
            | DependencyFlags.PRE
            | DependencyFlags.POST
            | DependencyFlags.PRETRANS
            | DependencyFlags.POSTTRANS;
    private static final Pattern LIBC_VERSION = Pattern.compile("libc\\.so\\.6\\([^0-9)]*([^)]*)\\).*");

    private ListedDependencies() {}

    static boolean isPre(Dependency requirement) {
        return (requirement.flags() & BEFORE_INSTALL) != 0;
    }

    /**
     * Returns the requirements without rpmlib() features, those that the package satisfies itself, duplicates, and all
     * but the highest libc.so.6 version.
     */
    static List<Dependency> requirements(RpmMetadata rpm, List<String> primaryPaths) {
        Set<String> own =
                rpm.provides().stream().map(Dependency::toString).collect(Collectors.toCollection(HashSet::new));
        own.addAll(primaryPaths);
        Map<String, String> last = new HashMap<>();
        List<Dependency> kept = new ArrayList<>();
        Dependency libc = null;
        for (Dependency need : rpm.requires()) {
            if (need.name().startsWith("rpmlib(") || own.contains(need.toString())) continue;
            String entry = need + " " + isPre(need);
            if (need.name().startsWith("libc.so.6")) {
                if (libc == null || isHigher(need.name(), libc.name())) libc = need;
            } else if (!entry.equals(last.put(need.name(), entry))) {
                kept.add(need);
            }
        }
        if (libc != null) kept.add(libc);
        return kept;
    }

    private static boolean isHigher(String name, String than) {
        Matcher a = LIBC_VERSION.matcher(name);
        Matcher b = LIBC_VERSION.matcher(than);
        return a.matches() && (!b.matches() || RpmVersions.compare(a.group(1), b.group(1)) > 0);
    }
}
