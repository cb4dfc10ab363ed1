package org.rpm4j;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.io.Failures;

/**
 * The outcome for one file of a scan or an extraction: a value or an error. Immutable.
 *
 * @param <T> the type of the value
 */
public final class ScanResult<T> {
    private final Path path;
    private final @Nullable T value;
    private final @Nullable IOException error;

    ScanResult(Path path, @Nullable T value, @Nullable IOException error) {
        this.path = path;
        this.value = value;
        this.error = error;
    }

    @FunctionalInterface
    interface Work<T> {
        T run() throws IOException;
    }

    /**
     * Runs the work for one file of a batch. An interrupt ends the batch, since the failure is then not caused by the
     * file.
     */
    static <T> ScanResult<T> of(Path path, Work<T> work) {
        try {
            return new ScanResult<>(path, requireNonNull(work.run()), null);
        } catch (IOException e) {
            Failures.abortIfInterrupted();
            return new ScanResult<>(path, null, e);
        } catch (UncheckedIOException e) {
            Failures.abortIfInterrupted();
            return new ScanResult<>(path, null, e.getCause());
        }
    }

    /** Returns the path of the package file, or of a subdirectory that could not be read. */
    public Path path() {
        return path;
    }

    /** Returns the value; empty if the file failed. */
    public Optional<T> value() {
        return Optional.ofNullable(value);
    }

    /** Returns the exception with which the file failed; empty on success. */
    public Optional<IOException> error() {
        return Optional.ofNullable(error);
    }

    /** Returns the value, or throws the error. */
    public T orThrow() throws IOException {
        if (error != null) throw error;
        return requireNonNull(value);
    }

    @Override
    public String toString() {
        return error != null ? String.valueOf(error.getMessage()) : path + ": " + value;
    }
}
