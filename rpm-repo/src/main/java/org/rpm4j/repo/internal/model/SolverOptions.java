package org.rpm4j.repo.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The options of dnf.conf that change which packages are chosen. The values have been validated. */
public record SolverOptions(Map<String, String> values) {
    public static final SolverOptions DEFAULT = new SolverOptions(Map.of());

    public SolverOptions with(String option, Object value) {
        Map<String, String> all = new HashMap<>(values);
        all.put(option, value.toString());
        return new SolverOptions(all);
    }

    /** Returns whether a request fails instead of falling back to an older version. */
    public boolean best() {
        return flag("best", false);
    }

    /** Returns whether a request for a name also considers the packages that obsolete it. */
    public boolean obsoletes() {
        return flag("obsoletes", true);
    }

    /** Returns whether a request installs every architecture of a name. */
    public boolean allArches() {
        return values.getOrDefault("multilib_policy", "").equals("all");
    }

    /** Returns the additional capabilities whose providers can be installed in several versions. */
    public List<String> installOnly() {
        return list("installonlypkgs", "");
    }

    public List<String> excludedFromWeak() {
        return list("exclude_from_weak", "");
    }

    public List<String> groupPackageTypes() {
        return list("group_package_types", "mandatory default conditional");
    }

    private boolean flag(String option, boolean otherwise) {
        String value = values.get(option);
        return value == null ? otherwise : value.matches("(?i)1|yes|true|on");
    }

    private List<String> list(String option, String otherwise) {
        return Stream.of(values.getOrDefault(option, otherwise).split("[\\s,]+", -1))
                .filter(item -> !item.isEmpty())
                .toList();
    }
}
