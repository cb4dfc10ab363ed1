package org.rpm4j.internal.io;

import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.rpm4j.input.RpmHostException;

/**
 * Creates and fills files in the JVM's temporary directory. Each failure is an {@link RpmHostException} that names that
 * directory.
 */
public final class TemporaryFiles {
    private TemporaryFiles() {}

    public static String directory() {
        return System.getProperty("java.io.tmpdir");
    }

    /** Creates an empty temporary file. {@code name} identifies the input in error messages. */
    public static Path create(String name, String suffix) throws RpmHostException {
        try {
            return Files.createTempFile("rpm4j", suffix);
        } catch (IOException e) {
            throw HostFailures.temporaryDirectory(name, directory(), e);
        }
    }

    /** Opens a temporary file to append to it. An interrupt does not close the stream. */
    public static OutputStream append(Path file, String name) throws RpmHostException {
        try {
            return reporting(new FileOutputStream(file.toFile(), true), name);
        } catch (IOException e) {
            throw HostFailures.temporaryDirectory(name, directory(), e);
        }
    }

    /** Wraps the stream of a temporary file, so that a full disk can be distinguished from an error in the input. */
    public static OutputStream reporting(OutputStream file, String name) {
        return new FilterOutputStream(file) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                try {
                    file.write(bytes, offset, length);
                } catch (IOException e) {
                    Failures.checkInterrupt();
                    throw HostFailures.temporaryDirectory(name, directory(), e);
                }
            }
        };
    }
}
