package org.rpm4j.input;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The JVM or the machine could not do the work: the heap is too small, the temporary directory is unusable, or a
 * dependency is missing or too old. It says nothing about the input, which may be sound. The message names the cause
 * and the remedy.
 *
 * @since 1.2
 */
public final class RpmHostException extends IOException {
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message names the input, the cause and the remedy
     * @param cause the error that the JVM or a library gave, if there was one
     */
    public RpmHostException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
