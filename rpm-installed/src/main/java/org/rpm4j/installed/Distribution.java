package org.rpm4j.installed;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.installed.internal.files.SystemFiles;
import org.rpm4j.internal.text.TextFiles;

/** A distribution, under the names that os-release and scanners give it. An empty id means that it is not known. */
record Distribution(String id, String version, String name) {
    /** trivy's family for each os-release ID that differs from it. */
    private static final Map<String, String> FAMILIES = Map.of(
            "rhel",
            "redhat",
            "almalinux",
            "alma",
            "amzn",
            "amazon",
            "ol",
            "oracle",
            "mariner",
            "cbl-mariner",
            "opensuse",
            "opensuse-leap",
            "sle-micro",
            "slem",
            "sl-micro",
            "slem",
            "sle-micro-rancher",
            "slem",
            "sles_sap",
            "sles");

    private static final Pattern RELEASE_LINE =
            Pattern.compile("(CentOS|Red Hat Enterprise|Oracle).{0,40} release ([0-9.]+)");

    static Distribution of(Map<String, String> osRelease) {
        return new Distribution(
                osRelease.getOrDefault("ID", ""),
                osRelease.getOrDefault("VERSION_ID", ""),
                osRelease.getOrDefault("NAME", ""));
    }

    /** Returns os-release's ID and VERSION_ID for an Enterprise Linux that is too old to have that file. */
    static Map<String, String> fromReleaseFile(SystemFiles files) throws IOException {
        for (String path : List.of("/etc/oracle-release", "/etc/redhat-release")) {
            Optional<DatabaseFile> file = files.find(path);
            Matcher line = RELEASE_LINE.matcher(
                    file.isEmpty() ? "" : TextFiles.decode(file.get().readAll()));
            if (line.lookingAt())
                return Collections.unmodifiableMap(new TreeMap<>(Map.of(
                        "ID",
                        line.group(1).equals("CentOS")
                                ? "centos"
                                : line.group(1).equals("Oracle") ? "ol" : "rhel",
                        "VERSION_ID",
                        line.group(2))));
        }
        return Map.of();
    }

    boolean isKnown() {
        return !id.isEmpty();
    }

    /** Returns the name by which trivy looks up advisories. */
    String family() {
        return name.startsWith("CentOS Stream") ? "centos-stream" : FAMILIES.getOrDefault(id, id);
    }

    /** Returns the namespace of package URLs. trivy drops a package that has any other. */
    String namespace() {
        String family = family();
        return family.matches("sles|slem") ? "suse" : family.startsWith("opensuse-") ? "opensuse" : family;
    }
}
