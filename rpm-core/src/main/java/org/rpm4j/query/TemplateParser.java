package org.rpm4j.query;

import java.util.ArrayList;
import java.util.List;
import org.rpm4j.internal.text.Syntax;

/** Parses a query format by recursive descent. */
final class TemplateParser {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_WIDTH = 9999;
    private static final int END = -1;
    private static final String ESCAPES = "abfnrtv";
    private static final String ESCAPED = "\007\b\f\n\r\t\013";

    private final String text;
    private int at;
    private boolean inArray;

    TemplateParser(String text) {
        this.text = text;
    }

    List<Token> parse() {
        return sequence(END, 0);
    }

    private List<Token> sequence(int closer, int depth) {
        if (depth > MAX_DEPTH) throw error(at, "nested more than " + MAX_DEPTH + " deep");
        List<Token> tokens = new ArrayList<>();
        StringBuilder literal = new StringBuilder();
        while (peek() != closer) {
            int c = peek();
            if (c == END) throw error(at, "'" + (char) closer + "' is missing");
            if (c == ']' || c == '}') throw error(at, "unexpected '" + (char) c + "'");
            at++;
            if (c == '\\') {
                if (peek() == END) throw error(at, "a backslash ends the format");
                int escape = ESCAPES.indexOf(peek());
                literal.append(escape < 0 ? (char) peek() : ESCAPED.charAt(escape));
                at++;
            } else if ((c == '%' && !accept('%')) || c == '[') {
                flush(literal, tokens);
                tokens.add(c == '[' ? array(depth) : accept('|') ? conditional(depth) : field());
            } else {
                literal.append((char) c);
            }
        }
        at++;
        flush(literal, tokens);
        return List.copyOf(tokens);
    }

    private static void flush(StringBuilder literal, List<Token> tokens) {
        if (!literal.isEmpty()) tokens.add(new Token.Text(literal.toString()));
        literal.setLength(0);
    }

    private Token array(int depth) {
        // Each level would multiply the output by the size of an array.
        if (inArray) throw error(at - 1, "an array cannot stand inside another");
        inArray = true;
        List<Token> body = sequence(']', depth + 1);
        inArray = false;
        return new Token.Array(body);
    }

    private Token field() {
        int sign = accept('-') ? -1 : 1;
        int width = 0;
        for (; peek() >= '0' && peek() <= '9'; at++) {
            width = width * 10 + peek() - '0';
            if (width > MAX_WIDTH) throw error(at, "a width can be at most " + MAX_WIDTH);
        }
        expect('{');
        boolean count = accept('#');
        boolean fixed = count || accept('=');
        QueryTag tag = tag(":}");
        ValueFormat format = count ? ValueFormat.ARRAYSIZE : ValueFormat.STRING;
        if (accept(':')) {
            int start = at;
            String name = upTo("}");
            format = ValueFormat.named(name).orElseThrow(() -> error(start, "unknown formatter " + Syntax.quote(name)));
        }
        expect('}');
        return new Token.Field(tag, format, sign * width, fixed);
    }

    private Token conditional(int depth) {
        QueryTag tag = tag("?");
        expect('?');
        expect('{');
        List<Token> present = sequence('}', depth + 1);
        List<Token> absent = List.of();
        if (accept(':')) {
            expect('{');
            absent = sequence('}', depth + 1);
        }
        expect('|');
        return new Token.Conditional(tag, present, absent);
    }

    private QueryTag tag(String stops) {
        int start = at;
        String name = upTo(stops);
        if (name.equals("*") && inArray) return QueryTag.WILDCARD;
        return QueryTags.named(name).orElseThrow(() -> error(start, "unknown tag " + Syntax.quote(name)));
    }

    private String upTo(String stops) {
        int start = at;
        while (peek() != END && stops.indexOf(peek()) < 0) at++;
        return text.substring(start, at);
    }

    private int peek() {
        return at < text.length() ? text.charAt(at) : END;
    }

    private boolean accept(char c) {
        boolean found = peek() == c;
        if (found) at++;
        return found;
    }

    private void expect(char c) {
        if (!accept(c)) throw error(at, "'" + c + "' is missing");
    }

    private IllegalArgumentException error(int position, String reason) {
        return Syntax.error("query format", text, position, reason);
    }
}
