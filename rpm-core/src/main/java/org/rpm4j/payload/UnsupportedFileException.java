package org.rpm4j.payload;

import java.io.IOException;
import java.nio.file.FileSystemException;

/** Thrown when the target file system does not support a file's name or type. The package itself is valid. */
final class UnsupportedFileException extends IOException {
    private static final long serialVersionUID = 1;

    UnsupportedFileException(String reason) {
        super(reason);
    }

    static UnsupportedFileException nameClash() {
        return new UnsupportedFileException(
                "another file has a name that this file system does not tell apart from it, as when letter case is ignored");
    }

    static UnsupportedFileException name(FileSystemException cause) {
        return new UnsupportedFileException("this file system cannot hold its name (" + cause.getReason() + ")");
    }
}
