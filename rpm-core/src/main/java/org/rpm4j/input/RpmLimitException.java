package org.rpm4j.input;

/**
 * Thrown when input exceeds one of the caller's {@link Limits}. The input may otherwise be valid. The message names the
 * method that raises the limit.
 */
public final class RpmLimitException extends RpmFormatException {
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param file the path, URL or name of the input
     * @param offset the byte offset at which the input exceeded the limit, or -1 if there is none
     * @param need describes what the input requires, such as "header declares 900 bytes"
     * @param limit the value of the limit that was exceeded
     * @param setter the name of the {@link Limits} method that raises the limit, such as {@code withHeaderBytes}
     */
    public RpmLimitException(String file, long offset, String need, long limit, String setter) {
        super(
                file,
                offset,
                need + ", limit is " + limit + "; raise it with Limits." + setter + " if you trust the file");
    }
}
