package org.rpm4j.internal.format;

/** Decides which file paths are listed in primary.xml, because packages commonly require them. */
public final class PrimaryPaths {
    private PrimaryPaths() {}

    public static boolean includes(String path) {
        return path.startsWith("/etc/") || path.contains("bin/") || path.equals("/usr/lib/sendmail");
    }
}
