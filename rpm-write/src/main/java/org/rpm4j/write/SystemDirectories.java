package org.rpm4j.write;

import java.util.regex.Pattern;

/**
 * The standard directories that system packages own. Adding a tree does not take ownership of them, because two
 * packages that own one directory conflict if its mode or owner differs.
 */
final class SystemDirectories {
    private static final Pattern PATHS = Pattern.compile(String.join(
            "|",
            "/(boot|dev|home|media|mnt|opt|proc|root|run|srv|sys|tmp|usr|usr/local|usr/tmp|var)",
            "/(usr(/local)?/)?(bin|sbin|etc|games|lib|lib64|libexec|include|share|src)",
            "/var/(adm|cache|db|empty|games|lib|lib/misc|local|lock|log|mail|opt|run|spool|spool/mail|tmp)",
            "/usr/lib(64)?/(debug|games|locale|modules|pkgconfig|udev|X11)",
            "/usr/src/(debug|kernels)",
            "/usr/(share|lib)/(java|jvm)|/usr/lib(64)?/python[0-9.]+(/site-packages)?|/usr/lib/firewalld(/services)?",
            "/etc/(pki/rpm-gpg|httpd(/conf\\.d)?|nginx/conf\\.d)|/var/lock/subsys",
            "/afs|/var/(ftp|nis|preserve|yp|spool/lpd|lib/(games|logrotate|rpm-state))",
            "/usr(/local)?/lib(64)?/(\\.build-id(/..)?|bpf|sysimage|pm-utils(/(module|power|sleep)\\.d)?)",
            "/usr/lib/debug(/usr)?(/(\\.dwz|s?bin|lib(64)?))?",
            "/usr/share/(augeas(/lenses)?|backgrounds|bash-completion/helpers|desktop-directories|empty|gnome|idl|mime-info|omf)",
            "/usr/share/(wayland-sessions|xsessions|X11/fonts)",
            "/etc/(keys(/ima)?|pm(/(config|power|sleep)\\.d)?|(rw|state)tab\\.d)",
            "/etc/X11/(applnk|fontpath\\.d|xinit(/(xinitrc|xinput)\\.d)?)",
            "/usr(/local)?/share/(aclocal|appdata|applications|dict|doc|fonts|games|help|icons|info|licenses|metainfo"
                    + "|misc|pixmaps|sounds|themes|X11|man(/man..?)?|locale(/[^/]+(/LC_MESSAGES)?)?"
                    + "|bash-completion(/completions)?|zsh(/site-functions)?|fish(/vendor_completions\\.d)?)",
            "/etc/(default|opt|pki|security|skel|udev|X11|xdg|xdg/autostart|cron\\.(hourly|daily|weekly|monthly))",
            "/(etc|(usr/)?lib)/(systemd(/system|/user)?|sysconfig|udev/rules\\.d)",
            "/(etc|(usr/)?lib)/(bash_completion|binfmt|cron|environment|init|ld\\.so\\.conf|logrotate|modprobe"
                    + "|modules-load|pam|profile|rc|rc\\.d/init|rsyslog|security/limits|sudoers|sysctl|sysusers"
                    + "|tmpfiles|xinetd|yum\\.repos)\\.d"));

    private SystemDirectories() {}

    /** Returns whether a path is a system directory. The empty path stands for the root directory. */
    static boolean contains(String path) {
        return path.isEmpty() || PATHS.matcher(path).matches();
    }
}
