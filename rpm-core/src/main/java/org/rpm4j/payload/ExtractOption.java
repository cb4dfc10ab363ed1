package org.rpm4j.payload;

/** What extraction does only on request. Later releases may add options. */
public enum ExtractOption {
    /** Keeps the setuid and setgid bits. */
    KEEP_SETUID,
    /**
     * Creates device nodes and named pipes. Java cannot, so this runs the system's {@code mknod}; devices need root.
     */
    CREATE_DEVICES,
    /**
     * Skips each file that the target file system cannot hold, and lists it in {@link Extraction#skipped()}: a name
     * that is too long or has a forbidden character, one that differs from another only in case where case is ignored,
     * or a symbolic link where there are none. Without this option such a file fails the extraction.
     *
     * @since 1.2
     */
    SKIP_UNSUPPORTED
}
