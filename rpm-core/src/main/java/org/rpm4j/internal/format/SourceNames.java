package org.rpm4j.internal.format;

/** Extracts a package name from an RPM file name. */
public final class SourceNames {
    private SourceNames() {}

    /** Returns what comes before the version and the release, or "" if the file name has neither. */
    public static String of(String fileName) {
        return fileName.substring(0, Math.max(0, fileName.lastIndexOf('-', fileName.lastIndexOf('-') - 1)));
    }
}
