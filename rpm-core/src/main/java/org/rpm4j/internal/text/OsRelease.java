package org.rpm4j.internal.text;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the fields of an os-release file. */
public final class OsRelease {
    /** The locations of the file, in order of preference. */
    public static final List<String> PATHS = List.of("/etc/os-release", "/usr/lib/os-release");

    public static final int MAX_BYTES = 1 << 20;

    private OsRelease() {}

    public static Map<String, String> parse(byte[] bytes) {
        Map<String, String> fields = new TreeMap<>();
        TextFiles.decode(bytes)
                .lines()
                .map(line -> line.strip().split("=", 2))
                .filter(pair -> pair.length == 2 && !pair[0].startsWith("#"))
                .forEach(pair -> fields.put(pair[0], pair[1].replaceFirst("^([\"'])(.*)\\1$", "$2")));
        return fields;
    }
}
