package org.rpm4j.repo.internal.model;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The configuration that controls which packages of one repository can be selected.
 *
 * @param includes if not empty, only packages that match one of these patterns are used
 * @param hotfixes whether the packages are exempt from modular filtering (dnf's module_hotfixes)
 * @param partial whether the packages are known to require others that the repository does not list
 */
public record RepositoryRules(
        List<String> excludes, List<String> includes, boolean hotfixes, boolean partial, Machine machine) {
    public static final RepositoryRules NONE = new RepositoryRules(List.of(), List.of(), false, false, Machine.UNKNOWN);
    public static final RepositoryRules HOTFIXES =
            new RepositoryRules(List.of(), List.of(), true, false, Machine.UNKNOWN);
    public static final RepositoryRules PARTIAL =
            new RepositoryRules(List.of(), List.of(), false, true, Machine.UNKNOWN);

    /** Returns the packages that the exclude and include patterns filter out. */
    public Set<PackageData> excludedFrom(List<PackageData> packages) {
        Set<PackageData> found = new HashSet<>();
        if (!includes.isEmpty()) found.addAll(packages);
        includes.forEach(pattern -> Names.select(pattern, packages).forEach(found::remove));
        excludes.forEach(pattern -> found.addAll(Names.select(pattern, packages)));
        return found;
    }
}
