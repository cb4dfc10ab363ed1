package org.rpm4j.payload;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.rpm4j.internal.io.Failures;

/**
 * The files of a package that {@link Payload#stageIn} has unpacked and checked in a hidden directory, ready to be moved
 * into place. Closing deletes any files that were not placed.
 *
 * <p>This class is not thread-safe, but an instance may be handed from one thread to another.
 *
 * @since 1.1
 */
public final class StagedFiles implements Closeable {
    private final Extractor extractor;
    private boolean finished;

    StagedFiles(Extractor extractor) {
        this.extractor = extractor;
    }

    /**
     * Moves the files into the target directory, with the safety guarantees of {@link Payload#extractTo}. This costs
     * one rename for each file. Only one package at a time may be placed in a directory.
     *
     * @return the files that were written and skipped
     * @throws IllegalStateException if the files were already placed, or this object is closed
     */
    public Extraction place() throws IOException {
        if (finished) throw new IllegalStateException("these files were already placed or removed");
        finished = true;
        try {
            return extractor.place();
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    @Override
    public void close() throws IOException {
        finished = true;
        extractor.close();
    }
}
