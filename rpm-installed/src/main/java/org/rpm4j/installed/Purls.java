package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.rpm4j.metadata.RpmMetadata;

/** Formats package URLs (purls). */
final class Purls {
    private Purls() {}

    /**
     * Returns a package's purl. The namespace is derived from the os-release ID, or else from the first word of the
     * package's vendor.
     */
    static String of(RpmMetadata rpm, Map<String, String> osRelease) {
        String id = osRelease.getOrDefault("ID", "");
        String version = osRelease.getOrDefault("VERSION_ID", "");
        String namespace = id.isEmpty()
                ? vendor(rpm)
                : id.equals("rhel") ? "redhat" : id.startsWith("opensuse-") ? "opensuse" : id;
        long epoch = rpm.evr().epoch().orElse(0);
        StringJoiner qualifiers = new StringJoiner("&", "?", "").setEmptyValue("");
        if (!rpm.arch().isEmpty()) qualifiers.add("arch=" + encode(rpm.arch()));
        if (!id.isEmpty()) qualifiers.add("distro=" + encode(version.isEmpty() ? id : id + "-" + version));
        if (epoch != 0) qualifiers.add("epoch=" + epoch);
        return "pkg:rpm/" + encode(namespace.toLowerCase(Locale.ROOT)) + "/" + encode(rpm.name()) + "@"
                + encode(rpm.evr().version()
                        + rpm.evr().release().map(release -> "-" + release).orElse("")) + qualifiers;
    }

    private static String vendor(RpmMetadata rpm) {
        String word = rpm.vendor().orElse("").replace("Red Hat", "redhat").replaceFirst("(?s)[^A-Za-z0-9].*", "");
        return word.isEmpty() ? "unknown" : word;
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8)
                .replace("+", "%20")
                .replace("*", "%2A")
                .replace("%7E", "~")
                .replace("%3A", ":");
    }
}
