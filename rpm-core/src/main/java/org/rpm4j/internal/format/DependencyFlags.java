package org.rpm4j.internal.format;

/** The bits of a dependency's flags as stored in headers (rpm's {@code RPMSENSE_*} constants). */
public final class DependencyFlags {
    public static final int LESS = 1 << 1;
    public static final int GREATER = 1 << 2;
    public static final int EQUAL = 1 << 3;
    public static final int POSTTRANS = 1 << 5;
    public static final int PREREQ = 1 << 6;
    public static final int PRETRANS = 1 << 7;
    public static final int INTERPRETER = 1 << 8;
    public static final int PRE = 1 << 9;
    public static final int POST = 1 << 10;
    public static final int PREUN = 1 << 11;
    public static final int POSTUN = 1 << 12;
    public static final int VERIFY = 1 << 13;
    public static final int FOUND_REQUIREMENT = 1 << 14;
    public static final int FOUND_PROVIDE = 1 << 15;
    public static final int TRIGGER_IN = 1 << 16;
    public static final int TRIGGER_UN = 1 << 17;
    public static final int TRIGGER_POSTUN = 1 << 18;
    public static final int MISSING_OK = 1 << 19;
    public static final int PREUNTRANS = 1 << 20;
    public static final int POSTUNTRANS = 1 << 21;
    public static final int RPMLIB = 1 << 24;
    public static final int TRIGGER_PREIN = 1 << 25;

    /** In the legacy weak dependency tags, turns Suggests into Recommends. */
    public static final int STRONG = 1 << 27;

    public static final int CONFIG = 1 << 28;
    public static final int META = 1 << 29;

    /** The mask of the comparison operator bits. */
    public static final int RANGE = LESS | GREATER | EQUAL;

    private DependencyFlags() {}

    /**
     * Returns whether a requirement matters only while its package is being installed. rpm neither indexes nor verifies
     * these.
     */
    public static boolean isOnlyForInstalling(int flags) {
        return (flags & (PRE | POST | PRETRANS | POSTTRANS | RPMLIB)) != 0 && (flags & (PREUN | POSTUN)) == 0;
    }
}
