package org.rpm4j.repo.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The options of dnf.conf that change which packages are chosen. The values have been validated. */
public record SolverOptions(Map<String, String> values) {
    private static final List<String> INSTALL_ONLY = List.of(
            "kernel",
            "kernel-PAE",
            "installonlypkg(kernel)",
            "installonlypkg(kernel-module)",
            "installonlypkg(vm)",
            "multiversion(kernel)");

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

    /**
     * Returns the capabilities whose providers can be installed in several versions. An empty first item drops dnf's
     * own list.
     */
    public List<String> installOnly() {
        boolean replaces = values.getOrDefault("installonlypkgs", "more").matches("(?s)\\s*(,.*)?");
        return Stream.concat(replaces ? Stream.empty() : INSTALL_ONLY.stream(), list("installonlypkgs", "").stream())
                .toList();
    }

    public List<String> excludedFromWeak() {
        return list("exclude_from_weak", "");
    }

    public List<String> groupPackageTypes() {
        return list("group_package_types", "mandatory default conditional");
    }

    /** Returns how many versions of an install-only package may be installed, or 0 for any number. */
    public int installOnlyLimit() {
        String value = values.getOrDefault("installonly_limit", "3");
        return value.matches("[0-9]{1,9}") ? Integer.parseInt(value) : 0;
    }

    public boolean allowErasing() {
        return flag("allowerasing", false);
    }

    public boolean allowVendorChange() {
        return flag("allow_vendor_change", true);
    }

    /** Returns whether a dependency may force an installed package to an older version. */
    public boolean allowDowngrade() {
        return flag("allow_downgrade", true);
    }

    public List<String> protectedPackages() {
        return list("protected_packages", "");
    }

    public boolean removesUnused() {
        return flag("clean_requirements_on_remove", true);
    }

    /** Returns whether weak dependencies that the system does without stay out. */
    public boolean keepsWeakUnmet() {
        return flag("exclude_from_weak_autodetect", true);
    }

    public boolean protectsRunningKernel() {
        return flag("protect_running_kernel", true);
    }

    /** Returns the patterns that [main] excludes, which also apply to installed packages. */
    public List<String> excludes() {
        List<String> disabled = list("disable_excludes", "");
        return disabled.contains("all") || disabled.contains("main")
                ? List.of()
                : Stream.concat(list("exclude", "").stream(), list("excludepkgs", "").stream())
                        .toList();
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
