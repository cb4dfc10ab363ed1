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

/** Formats I/O errors for users, and checks for interrupts. */
public final class Failures {
    private Failures() {}

    /**
     * Returns one line with the file and the cause. For the most common errors, the JDK's message has only the file.
     */
    public static String describe(IOException e) {
        String message = reason(e);
        if (!(e instanceof FileSystemException failure) || failure.getReason() != null) return message;
        if (e instanceof NoSuchFileException) return message + ": no such file or directory";
        if (e instanceof AccessDeniedException) return message + ": permission denied";
        if (e instanceof NotDirectoryException) return message + ": not a directory";
        if (e instanceof FileAlreadyExistsException) return message + ": something else is already there";
        if (e instanceof DirectoryNotEmptyException) return message + ": the directory is not empty";
        return message;
    }

    /** Returns the cause of an {@link UncheckedIOException}. */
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

    /** Throws if this thread is interrupted, without clearing its interrupt status. */
    public static void checkInterrupt() throws InterruptedIOException {
        if (Thread.currentThread().isInterrupted()) throw new InterruptedIOException("interrupted");
    }

    /**
     * Throws if retrying or moving to another mirror or file cannot help: the thread is interrupted, or the error is an
     * {@link RpmHostException}.
     */
    public static void rethrowIfFatal(IOException e) throws IOException {
        checkInterrupt();
        if (e instanceof RpmHostException) throw e;
    }

    /**
     * Throws {@link UncheckedIOException} if this thread is interrupted, so that a batch stops instead of reporting the
     * current file as bad.
     */
    public static void abortIfInterrupted() {
        try {
            checkInterrupt();
        } catch (InterruptedIOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
