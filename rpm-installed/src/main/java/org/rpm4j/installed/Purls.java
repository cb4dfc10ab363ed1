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
        return of(rpm, Distribution.of(osRelease), false);
    }

    /**
     * Returns a purl, optionally with the qualifiers in which scanners look for the module stream and the source
     * package.
     */
    static String of(RpmMetadata rpm, Distribution distribution, boolean forScanners) {
        String id = distribution.id();
        String version = distribution.version();
        String namespace = id.isEmpty() ? vendor(rpm) : distribution.namespace();
        long epoch = rpm.evr().epoch().orElse(0);
        StringJoiner qualifiers = new StringJoiner("&", "?", "").setEmptyValue("");
        if (!rpm.arch().isEmpty()) qualifiers.add("arch=" + encode(rpm.arch()));
        if (!id.isEmpty()) qualifiers.add("distro=" + encode(version.isEmpty() ? id : id + "-" + version));
        if (epoch != 0) qualifiers.add("epoch=" + epoch);
        if (forScanners) {
            Inventory.moduleOf(rpm).ifPresent(label -> qualifiers.add("modularitylabel=" + encode(label)));
            Inventory.sourceFileOf(rpm).ifPresent(file -> qualifiers.add("upstream=" + encode(file)));
        }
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
