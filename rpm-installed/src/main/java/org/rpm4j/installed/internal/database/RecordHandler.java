package org.rpm4j.installed.internal.database;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.rpm4j.input.RpmFormatException;

/** Receives the records of a database during a scan. */
public interface RecordHandler {
    /** Receives one record. The buffer is valid only during the call. */
    void accept(long number, ByteBuffer header) throws IOException;

    void damaged(RpmFormatException error);
}
