package org.rpm4j.internal.format;

/** Maps the JVM's {@code os.arch} to rpm's architecture name. */
public final class HostArch {
    private HostArch() {}

    public static String name() {
        String arch = System.getProperty("os.arch", "");
        return switch (arch) {
            case "amd64" -> "x86_64";
            case "x86", "i386" -> "i686";
            case "arm" -> "armv7hl";
            default -> arch;
        };
    }
}
