package org.rpm4j.input;

import java.io.IOException;
import java.util.OptionalLong;

/**
 * Thrown when a file is malformed: empty, truncated, inconsistent or of another type. The message gives the file, the
 * byte offset or line if known, and the reason.
 */
public class RpmFormatException extends IOException {
    private static final long serialVersionUID = 1;

    private final String file;
    private final long offset;
    private final long line;
    private final String reason;

    RpmFormatException(String file, long offset, long line, String reason) {
        super(file + (offset >= 0 ? " at byte " + offset : line > 0 ? " at line " + line : "") + ": " + reason);
        this.file = file;
        this.offset = offset;
        this.line = line;
        this.reason = reason;
    }

    /** Creates an exception about a file as a whole. */
    public RpmFormatException(String file, String reason) {
        this(file, -1, -1, reason);
    }

    /** Creates an exception for an error at a byte offset, counted from 0. */
    public RpmFormatException(String file, long offset, String reason) {
        this(file, offset, -1, reason);
    }

    /** Creates an exception for an error at a line of a text file, counted from 1. */
    public static RpmFormatException atLine(String file, long line, String reason) {
        return new RpmFormatException(file, -1, line, reason);
    }

    /** Returns the path, URL or name of the file. */
    public final String file() {
        return file;
    }

    /** Returns the byte offset of the error in a binary file, counted from 0, if it is known. */
    public final OptionalLong offset() {
        return offset < 0 ? OptionalLong.empty() : OptionalLong.of(offset);
    }

    /** Returns the line number of the error in a text file, counted from 1, if it is known. */
    public final OptionalLong line() {
        return line <= 0 ? OptionalLong.empty() : OptionalLong.of(line);
    }

    /** Returns the description of the error, without the file name and position. */
    public final String reason() {
        return reason;
    }
}
