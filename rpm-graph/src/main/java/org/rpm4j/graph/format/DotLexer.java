package org.rpm4j.graph.format;

import java.io.IOException;
import java.io.Reader;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Set;

/** Splits DOT text into tokens: names, arrows and punctuation. */
final class DotLexer {
    static final int NAME = -2;
    static final int ARROW = -3;
    static final int END = -1;
    private static final int MAX_NAME = 1 << 20;
    private static final Set<String> KEYWORDS = Set.of("strict", "graph", "digraph", "subgraph", "node", "edge");

    private final Reader in;
    private final String file;
    private final char[] buffer = new char[8192];
    private final StringBuilder text = new StringBuilder();
    private int position;
    private int limit;
    private boolean quoted;
    long line = 1;
    long consumed;
    /** The current token: one of the constants, or a character of punctuation. */
    int token;

    String name = "";

    DotLexer(Reader in, String file) {
        this.in = in;
        this.file = file;
    }

    static boolean isPlainWord(String word) {
        return !word.isEmpty()
                && !Character.isDigit(word.charAt(0))
                && word.chars().allMatch(c -> c < 0x80 && (Character.isLetterOrDigit(c) || c == '_'))
                && !KEYWORDS.contains(word.toLowerCase(Locale.ROOT));
    }

    boolean isKeyword(String keyword) {
        return token == NAME && !quoted && name.equalsIgnoreCase(keyword);
    }

    void advance() throws IOException {
        skipBlank();
        text.setLength(0);
        int c = read();
        quoted = c == '"' || c == '<';
        token = NAME;
        if (c == '"') {
            readQuoted();
        } else if (c == '<') {
            readHtml();
        } else if (c == '-' && peek() == '>') {
            read();
            token = ARROW;
        } else if (c == '-' && peek() == '-') {
            throw error("an edge is undirected, and dependencies need ->");
        } else if (isWord(c) || c == '-') {
            append(c);
            while (isWord(peek())) append(read());
        } else {
            token = c;
        }
        name = text.toString();
    }

    private static boolean isWord(int c) {
        return c >= 0x80 || (c > 0 && (Character.isLetterOrDigit(c) || c == '_' || c == '.'));
    }

    private void readQuoted() throws IOException {
        long began = line;
        while (true) {
            int c = read();
            if (c == END) throw new DotFormatException(file, began, "a quoted name is not terminated");
            if (c == '\\') {
                readEscape();
            } else if (c != '"') {
                if (c != '\r' || peek() != '\n') append(c);
            } else {
                skipBlank();
                if (peek() != '+') return;
                read();
                skipBlank();
                if (read() != '"') throw error("a quoted name must follow +");
            }
        }
    }

    private void readEscape() throws IOException {
        int c = read();
        if (c == '\r' && peek() == '\n') c = read();
        if (c == 'u') {
            StringBuilder digits = new StringBuilder();
            while (digits.length() < 4 && HexFormat.isHexDigit(peek())) digits.append((char) read());
            for (char part : (digits.length() == 4
                            ? String.valueOf((char) HexFormat.fromHexDigits(digits))
                            : "\\u" + digits)
                    .toCharArray()) append(part);
        } else if (c != '\n' && c != END) {
            if (c != '"' && c != '\\' && c != 'n') append('\\');
            append(c == 'n' ? '\n' : c);
        }
    }

    private void readHtml() throws IOException {
        for (int depth = 1, c = read(); ; c = read()) {
            if (c == END) throw error("a name in angle brackets is not terminated");
            depth += c == '<' ? 1 : c == '>' ? -1 : 0;
            if (depth == 0) return;
            append(c);
        }
    }

    private void skipBlank() throws IOException {
        for (int c = peek(); c != END; c = peek()) {
            if (c == '/' || c == '#') {
                skipComment();
            } else if (c <= ' ' || c == '\uFEFF' || c == '\u00a0') {
                read();
            } else {
                return;
            }
        }
    }

    private void skipComment() throws IOException {
        int kind = read() == '#' ? '/' : read();
        if (kind != '/' && kind != '*') throw error("a slash must start a comment");
        for (int c = read(); kind == '/' ? c != '\n' && c != END : c != '*' || peek() != '/'; c = read()) {
            if (c == END) throw error("a comment is not terminated");
        }
        if (kind == '*') read();
    }

    private void append(int c) throws DotFormatException {
        if (text.length() == MAX_NAME) throw error("a name has more than " + MAX_NAME + " characters");
        text.append((char) c);
    }

    private int peek() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, in.read(buffer));
        }
        return position < limit ? buffer[position] : END;
    }

    private int read() throws IOException {
        int c = peek();
        if (c != END) position++;
        if (c == '\n') line++;
        consumed++;
        return c;
    }

    DotFormatException error(String reason) {
        return new DotFormatException(file, line, reason);
    }
}
