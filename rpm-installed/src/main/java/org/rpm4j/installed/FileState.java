package org.rpm4j.installed;

/**
 * The installation state that the rpm database records for a file, as shown by {@code rpm -qs}.
 *
 * @since 1.1
 */
public enum FileState {
    /** The file was installed normally. */
    NORMAL,
    /** The file was overwritten by another package's file. */
    REPLACED,
    /** The file was not installed, as is common for documentation in a container. */
    NOT_INSTALLED,
    /**
     * The file was skipped because it is on a network file system that another machine manages
     * ({@code %_netsharedpath}).
     */
    NET_SHARED,
    /**
     * The file was skipped on a multilib system, in favour of the same path from the package for another architecture.
     */
    WRONG_COLOR;

    static FileState of(long stored) {
        return switch ((int) stored) {
            case 1 -> REPLACED;
            case 2 -> NOT_INSTALLED;
            case 3 -> NET_SHARED;
            case 4 -> WRONG_COLOR;
            default -> NORMAL;
        };
    }
}
