package org.rpm4j.cli.common;

import java.io.IOException;
import java.io.Writer;
import java.util.HexFormat;

/**
 * A writer that replaces control characters with JSON-style Unicode escapes, to prevent terminal injection. Newlines
 * and tabs are always kept. In strict mode, used for a terminal, all others are escaped. For a pipe or a file, only
 * those that terminals treat as commands, such as ESC and BEL, are escaped, so that ordinary output matches rpm's.
 */
final class EscapingWriter extends Writer {
    private static final String COMMANDS = "\007\b\016\033\u0090\u0098\u009b\u009d\u009e\u009f";

    private final Writer out;
    private final boolean strict;

    EscapingWriter(Writer out, boolean strict) {
        this.out = out;
        this.strict = strict;
    }

    static String oneLine(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (Character.isISOControl(c)) {
                safe.append(escape(c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    private static String escape(char c) {
        return "\\u" + HexFormat.of().toHexDigits(c);
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        int start = offset;
        for (int i = offset; i < offset + length; i++) {
            char c = text[i];
            if ((c < ' ' || (c >= 0x7f && c <= 0x9f))
                    && c != '\n'
                    && c != '\t'
                    && (strict || COMMANDS.indexOf(c) >= 0)) {
                out.write(text, start, i - start);
                out.write(escape(c));
                start = i + 1;
            }
        }
        out.write(text, start, offset + length - start);
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        flush();
    }
}
