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

/**
 * The command's standard output and standard error, in UTF-8. Control characters are escaped, so that text from a
 * package cannot inject terminal commands.
 */
public final class Terminal {
    private final Writer out;
    private final Writer err;
    private final OutputStream bytes;
    private final OutputStream errorBytes;
    private final boolean outIsTerminal;
    private final boolean showsProgress;
    private boolean progressShown;
    private long lastProgress;

    /** Thrown when output cannot be written, usually because the reader closed the pipe. */
    public static final class OutputException extends RuntimeException {
        private static final long serialVersionUID = 1;

        OutputException(IOException cause) {
            super(cause.getMessage(), cause);
        }

        /**
         * Returns whether the cause is EPIPE. Java exposes only the system's localised message, so this method breaks a
         * pipe of its own and compares the two messages.
         */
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
        this.out = new EscapingWriter(new BufferedWriter(new OutputStreamWriter(bytes, UTF_8), 1 << 15), outIsTerminal);
        this.err = new OutputStreamWriter(err, UTF_8);
        this.errorBytes = err;
        this.showsProgress = errIsTerminal;
    }

    private static OutputStream failing(OutputStream out) {
        return new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) {
                try {
                    out.write(bytes, offset, length);
                } catch (IOException e) {
                    throw new OutputException(e);
                }
            }
        };
    }

    /** Returns a terminal that discards standard output. */
    public Terminal withoutOutput() {
        return new Terminal(OutputStream.nullOutputStream(), false, errorBytes, showsProgress);
    }

    public Writer out() {
        return out;
    }

    /** Returns standard output for binary data. Throws if it is a terminal. */
    public OutputStream binary() {
        if (outIsTerminal) throw new IllegalArgumentException("the output is binary; send it to a file or a pipe");
        return bytes;
    }

    public void print(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new OutputException(e);
        }
    }

    /** Prints one line, escaping any line breaks in the text. */
    public void println(Object line) {
        print(EscapingWriter.oneLine(line.toString()) + "\n");
    }

    /** Prints one line of JSON, rewriting the remedies in the library's messages as options. */
    public void printJson(String json) {
        print(RemedyRewriter.asFlags(json) + "\n");
    }

    public void flush() {
        try {
            out.flush();
        } catch (IOException e) {
            throw new OutputException(e);
        }
    }

    /** Prints one line on standard error. */
    public synchronized void warn(String message) {
        endProgress();
        writeError("rpm4j: " + EscapingWriter.oneLine(RemedyRewriter.asFlags(message)) + "\n");
    }

    /** Prints a line of progress to standard error, above the progress line if there is one. */
    public synchronized void note(String message) {
        endProgress();
        writeError(EscapingWriter.oneLine(message) + "\n");
    }

    /** Updates the progress line, at most ten times a second, if standard error is a terminal. */
    public synchronized void progress(String message) {
        if (!showsProgress || (progressShown && System.nanoTime() - lastProgress < 100_000_000)) return;
        String line = EscapingWriter.oneLine(message);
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
            throw new OutputException(e);
        }
    }
}
