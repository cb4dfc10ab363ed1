package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** Writes the framing of a cpio archive, in which entry headers and file contents are aligned to four bytes. */
final class CpioOutput {
    private final OutputStream out;
    private long position;

    CpioOutput(OutputStream out) {
        this.out = out;
    }

    void head(String magicAndFields, byte[] name) throws IOException {
        align();
        write(magicAndFields.getBytes(US_ASCII));
        write(Arrays.copyOf(name, name.length + 1));
        align();
    }

    void align() throws IOException {
        write(new byte[(int) (-position & 3)]);
    }

    void write(byte[] bytes) throws IOException {
        out.write(bytes);
        position += bytes.length;
    }

    void write(InputStream content) throws IOException {
        position += content.transferTo(out);
    }
}
