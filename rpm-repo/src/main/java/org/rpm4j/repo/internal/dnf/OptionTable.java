package org.rpm4j.repo.internal.dnf;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Suggestions;
import org.rpm4j.internal.text.Syntax;

/** Classifies every option of dnf.conf(5) and dnf5.conf(5), so that none is dropped silently. */
public final class OptionTable {
    private static final String OFF = "0|no|false|off";
    private static final String ON = "1|yes|true|on";

    public static final Set<String> HONOURED = words("""
            baseurl mirrorlist metalink enabled skip_if_unavailable reposdir varsdir priority cost
            exclude excludepkgs includepkgs disable_excludes module_hotfixes module_platform_id
            installonlypkgs install_weak_deps best
            exclude_from_weak multilib_policy obsoletes group_package_types protected_packages
            installonly_limit allow_vendor_change allow_downgrade clean_requirements_on_remove
            exclude_from_weak_autodetect protect_running_kernel gpgkey gpgcheck pkg_gpgcheck gpgcheck_policy
            repo_gpgcheck username password proxy proxy_username proxy_password sslcacert
            sslclientcert sslclientkey sslverify""");

    /**
     * Options for what rpm4j does not do: running transactions, logging, plugins, and dnf's own cache and download
     * scheduling.
     */
    private static final Set<String> IRRELEVANT = words("""
            assumeno assumeyes autocheck_running_kernel
            basecachedir bugtracker_url build_cache cachedir check_config_file_age
            color color_list_available_downgrade color_list_available_install
            color_list_available_reinstall color_list_available_upgrade color_list_installed_extra
            color_list_installed_newer color_list_installed_older color_list_installed_reinstall
            color_search_match color_update_installed color_update_local color_update_remote comment
            countme debug_solver debugdir debuglevel defaultyes deltarpm deltarpm_percentage destdir
            diskspacecheck downloadonly errorlevel exit_on_lock fastestmirror
            history_list_view history_record history_record_packages keepcache
            log_compress log_rotate log_size logdir logfilelevel max_downloads_per_mirror
            max_parallel_downloads mediaid metadata_expire metadata_timer_sync module_stream_switch name
            optional_metadata_types persistdir persistence pluginconfpath pluginpath plugins recent reset_nice rpmverbosity
            showdupesfromrepos skip_system_repo_lock system_cachedir system_state_dir transaction_history_dir
            transformdb tsflags upgrade_group_objects_upgrade usr_drift_protected_paths zchunk""");

    /** Options of yum, zypper and PackageKit that are common in .repo files, and that dnf ignores too. */
    private static final Set<String> OF_OTHER_TOOLS = words("""
            autorefresh distroverpkg enabled_metadata exactarch failovermethod http_caching
            keeppackages mirrorlist_expire report_instanceid ui_repoid_vars""");

    /** The options that give a warning, each with a pattern for the values that ask for what rpm4j does anyway. */
    public static final Map<String, String> UNSUPPORTED = unsupported();

    /**
     * Checks that rpm4j cannot perform. A repository that turns one on is refused, because skipping it would give false
     * trust.
     */
    public static final Set<String> REFUSED = words("sslverifystatus gpgkey_dns_verification");

    private OptionTable() {}

    private static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+", -1));
    }

    private static Map<String, String> unsupported() {
        Map<String, String> options =
                new HashMap<>(Map.of("proxy_auth_method", "any|basic", "type", "rpm-md|rpm|repomd|rpmmd|yum"));
        words("ignorearch module_obsoletes skip_broken skip_unavailable cacheonly use_host_config localpkg_gpgcheck")
                .forEach(option -> options.put(option, OFF));
        options.putAll(Map.of(
                "throttle", "0", "bandwidth", "0", "minrate", "1000", "timeout", "30", "ip_resolve", "whatever"));
        words("enablegroups strict proxy_sslverify").forEach(option -> options.put(option, ON));
        words("""
            arch basearch releasever excludeenvs excludegroups
            retries user_agent proxy_sslcacert
            proxy_sslclientcert proxy_sslclientkey installroot config_file_path""").forEach(option -> options.put(option, ""));
        return Map.copyOf(options);
    }

    /**
     * Warns of each option of a section that is unknown, or unsupported in that value. Values are not shown, because
     * they may be secret.
     */
    static void warnOfIgnored(Section section, Consumer<String> warnings) {
        for (String option : new TreeSet<>(section.values().keySet())) {
            if (HONOURED.contains(option)
                    || IRRELEVANT.contains(option)
                    || OF_OTHER_TOOLS.contains(option)
                    || REFUSED.contains(option)) continue;
            String harmless = UNSUPPORTED.get(option);
            if (harmless != null && section.text(option).matches("(?i)|" + harmless)) continue;
            String reason = harmless != null
                    ? option + " is not supported, and is ignored"
                    : Syntax.quote(option) + " is not an option of dnf, and is ignored"
                            + Suggestions.didYouMean(option, HONOURED);
            warnings.accept(String.valueOf(section.error(reason).getMessage()));
        }
    }

    static void refuseUnsupportedChecks(Section section) throws RpmFormatException {
        for (String option : new TreeSet<>(REFUSED)) {
            if (section.flag(option, false))
                throw section.error("rpm4j cannot perform the check that " + option + " asks for");
        }
    }
}
