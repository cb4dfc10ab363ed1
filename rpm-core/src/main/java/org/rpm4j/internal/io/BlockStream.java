package org.rpm4j.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A base class for input streams that implement only {@link #fill}. After an {@link IOException}, every later read
 * throws it again.
 */
public abstract class BlockStream extends InputStream {
    private final byte[] one = new byte[1];
    private @Nullable IOException failure;

    protected BlockStream() {}

    /** Reads up to {@code length} bytes, which is positive, and returns their count, or -1 at the end. */
    protected abstract int fill(byte[] bytes, int offset, int length) throws IOException;

    @Override
    public final int read() throws IOException {
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public final int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (failure != null) throw failure;
        try {
            int count = 0;
            while (count == 0 && length > 0) count = fill(bytes, offset, length);
            return count;
        } catch (IOException e) {
            failure = e;
            throw e;
        }
    }
}
