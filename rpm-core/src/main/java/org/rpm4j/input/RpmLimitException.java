package org.rpm4j.input;

/** Input went past one of the caller's {@link Limits}. It may be sound otherwise; the message names the limit. */
public final class RpmLimitException extends RpmFormatException {
    private static final long serialVersionUID = 1;

    /**
     * Creates the error.
     *
     * @param offset where the input went past the limit, or -1 if that has no meaning
     * @param need what the input asks for, such as "header declares 900 bytes"
     * @param setter the method of {@link Limits} that raises the limit
     */
    public RpmLimitException(String file, long offset, String need, long limit, String setter) {
        super(
                file,
                offset,
                need + ", limit is " + limit + "; raise it with Limits." + setter + " if you trust the file");
    }
}
