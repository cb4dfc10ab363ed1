package org.rpm4j.input;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when the JVM or the machine cannot do the work: the heap is too small, the temporary directory is unusable, or
 * a library is missing or too old. The input itself may be valid. The message gives the cause and the remedy.
 *
 * @since 1.2
 */
public final class RpmHostException extends IOException {
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message names the input, the cause and the remedy
     * @param cause the exception or error that the JVM or a library threw, if there was one
     */
    public RpmHostException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
