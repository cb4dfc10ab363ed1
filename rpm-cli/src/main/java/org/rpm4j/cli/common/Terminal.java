package org.rpm4j.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;

/** The command's two outputs, in UTF-8. Whatever is written, no character of it can drive a terminal. */
public final class Terminal {
    private final Writer out;
    private final Writer err;
    private final OutputStream bytes;
    private final boolean outIsTerminal;
    private final boolean showsProgress;
    private boolean progressShown;
    private long lastProgress;

    /** Standard output cannot be written, most often because its reader has gone. */
    public static final class OutputFailed extends RuntimeException {
        private static final long serialVersionUID = 1;

        OutputFailed(IOException cause) {
            super(cause.getMessage(), cause);
        }

        /** Java gives only the system's words, in the user's language, so a pipe is broken on purpose to learn them. */
        public boolean isClosedPipe() {
            try {
                Pipe pipe = Pipe.open();
                pipe.source().close();
                try (Pipe.SinkChannel sink = pipe.sink()) {
                    sink.write(ByteBuffer.allocate(1));
                }
                return false;
            } catch (IOException broken) {
                return Objects.equals(broken.getMessage(), getMessage());
            }
        }
    }

    public Terminal(OutputStream out, boolean outIsTerminal, OutputStream err, boolean errIsTerminal) {
        this.bytes = failing(out);
        this.outIsTerminal = outIsTerminal;
        this.out = new SafeWriter(new BufferedWriter(new OutputStreamWriter(bytes, UTF_8), 1 << 15), outIsTerminal);
        this.err = new OutputStreamWriter(err, UTF_8);
        this.showsProgress = errIsTerminal;
    }

    private static OutputStream failing(OutputStream out) {
        return new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                try {
                    out.write(bytes, offset, length);
                } catch (IOException e) {
                    throw new OutputFailed(e);
                }
            }
        };
    }

    public Writer out() {
        return out;
    }

    /** Returns standard output for binary data, which a terminal does not get. */
    public OutputStream binary() {
        if (outIsTerminal) throw new IllegalArgumentException("the output is binary; send it to a file or a pipe");
        return bytes;
    }

    public void print(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new OutputFailed(e);
        }
    }

    /** Prints one line, whatever line breaks the text holds. */
    public void println(Object line) {
        print(SafeWriter.oneLine(line.toString()) + "\n");
    }

    /** Prints one line of JSON that may hold the library's messages. */
    public void printJson(String json) {
        print(Remedies.asFlags(json) + "\n");
    }

    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw new OutputFailed(e);
        }
    }

    /** Prints one line on standard error. */
    public synchronized void warn(String message) {
        endProgress();
        writeError("rpm4j: " + SafeWriter.oneLine(Remedies.asFlags(message)) + "\n");
    }

    /** Prints a line that stays above the line of progress, if standard error is a terminal. */
    public synchronized void note(String message) {
        endProgress();
        if (showsProgress) writeError(SafeWriter.oneLine(message) + "\n");
    }

    /** Replaces the line of progress, ten times a second at most, if standard error is a terminal. */
    public synchronized void progress(String message) {
        if (!showsProgress || (progressShown && System.nanoTime() - lastProgress < 100_000_000)) return;
        String line = SafeWriter.oneLine(message);
        writeError("\r\033[K" + line.substring(0, Math.min(line.length(), 79)));
        progressShown = true;
        lastProgress = System.nanoTime();
    }

    public synchronized void endProgress() {
        if (progressShown) writeError("\r\033[K");
        progressShown = false;
    }

    private void writeError(String text) {
        try {
            err.write(text);
            err.flush();
        } catch (IOException e) {
            throw new OutputFailed(e);
        }
    }
}
