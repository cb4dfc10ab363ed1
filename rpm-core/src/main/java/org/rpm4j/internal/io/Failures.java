package org.rpm4j.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import org.rpm4j.input.RpmHostException;

/** Words I/O errors for people. */
public final class Failures {
    private Failures() {}

    /** Returns one line with the file and the cause; the JDK gives only the file for the commonest errors. */
    public static String describe(IOException e) {
        String message = reason(e);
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

    /** Returns the message of any exception, without the class names that the JDK and libraries put there. */
    public static String reason(Throwable e) {
        String message = e.getMessage();
        if (message != null)
            return message.replaceAll("\\b([a-z][a-z0-9]*+\\.){2,9}[A-Z][\\w$]*(Exception|Error)\\b:? ?", "");
        if (e.getCause() != null) return reason(e.getCause());
        return e instanceof EOFException ? "the data ends too early" : "it failed, and no cause was given";
    }

    /** Throws if this thread is interrupted, and leaves it so. */
    public static void checkInterrupt() throws InterruptedIOException {
        if (Thread.currentThread().isInterrupted()) throw new InterruptedIOException("interrupted");
    }

    /**
     * Rethrows a failure that another attempt, mirror or file would meet too: an interrupt, or a failure of the host.
     */
    public static void rethrowIfFatal(IOException e) throws IOException {
        checkInterrupt();
        if (e instanceof RpmHostException) throw e;
    }

    /** Ends a batch whose thread is interrupted, since a failure then says nothing about the file at hand. */
    public static void abortIfInterrupted() {
        try {
            checkInterrupt();
        } catch (InterruptedIOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
