package org.rpm4j.graph.format;

import java.io.IOException;

/**
 * Thrown when input is not a valid directed graph in the DOT language. The message names the file, the line and the
 * cause.
 */
public final class DotFormatException extends IOException {
    private static final long serialVersionUID = 1;

    private final String file;
    private final long line;
    private final String reason;

    DotFormatException(String file, long line, String reason) {
        super(file + " at line " + line + ": " + reason);
        this.file = file;
        this.line = line;
        this.reason = reason;
    }

    /** Returns the name of the file. */
    public String file() {
        return file;
    }

    /** Returns the line number of the error, starting at 1. */
    public long line() {
        return line;
    }

    /** Returns the cause, without the file and the line. */
    public String reason() {
        return reason;
    }
}
