package org.rpm4j.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** Words I/O errors for people. */
public final class Failures {
    private Failures() {}

    /** Returns one line with the file and the cause; the JDK gives only the file for the commonest errors. */
    public static String describe(IOException e) {
        String message = String.valueOf(e.getMessage());
        if (!(e instanceof FileSystemException failure) || failure.getReason() != null) return message;
        if (e instanceof NoSuchFileException) return message + ": no such file or folder";
        if (e instanceof AccessDeniedException) return message + ": permission denied";
        if (e instanceof NotDirectoryException) return message + ": not a folder";
        if (e instanceof FileAlreadyExistsException) return message + ": something else is already there";
        if (e instanceof DirectoryNotEmptyException) return message + ": the folder is not empty";
        return message;
    }

    /** Returns the checked error inside an unchecked one. */
    public static IOException unwrap(UncheckedIOException e) {
        return requireNonNull(e.getCause());
    }
}
