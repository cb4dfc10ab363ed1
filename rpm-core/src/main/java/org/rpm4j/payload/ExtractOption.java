package org.rpm4j.payload;

/** Options for extracting a package. All are off by default. Later releases may add constants. */
public enum ExtractOption {
    /** Keeps the setuid and setgid bits, which are otherwise cleared. */
    KEEP_SETUID,
    /**
     * Creates device nodes and named pipes, which are otherwise skipped. Java has no API for them, so this runs the
     * system's {@code mknod}. Creating a device node requires root.
     */
    CREATE_DEVICES,
    /**
     * Skips each file that the target file system does not support, and lists it in {@link Extraction#skipped()}. This
     * covers names that are too long or contain a forbidden character, names that collide on a case-insensitive file
     * system, and symbolic links on a file system without them. Without this option, such a file fails the extraction.
     *
     * @since 1.2
     */
    SKIP_UNSUPPORTED
}
