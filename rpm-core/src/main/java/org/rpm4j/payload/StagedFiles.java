package org.rpm4j.payload;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.rpm4j.internal.io.Failures;

/**
 * The files of a package, unpacked and checked in a hidden directory, and not yet in their places. Closing removes
 * whatever was not placed. Not safe for several threads, but one may hand it to another.
 */
public final class StagedFiles implements Closeable {
    private final Extractor extractor;
    private boolean spent;

    StagedFiles(Extractor extractor) {
        this.extractor = extractor;
    }

    /**
     * Moves the files into their places, under the rules of {@link Payload#extractTo}. This costs a rename for each
     * file. Only one package at a time may be placed in a folder.
     *
     * @throws IllegalStateException if this was called before, or after closing
     */
    public Extraction place() throws IOException {
        if (spent) throw new IllegalStateException("these files were already placed or removed");
        spent = true;
        try {
            return extractor.place();
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    @Override
    public void close() throws IOException {
        spent = true;
        extractor.close();
    }
}
