package org.rpm4j.graph.format;

import java.util.HexFormat;
import java.util.stream.Collectors;

/** Escapes control characters in output text. */
final class Escapes {
    private Escapes() {}

    static String unicode(char c) {
        return "\\u" + HexFormat.of().toHexDigits(c);
    }

    /** Replaces control characters, including line breaks, with Unicode escapes. */
    static String oneLine(String text) {
        StringBuilder out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            out.append(Character.isISOControl(c) ? unicode(c) : String.valueOf(c));
        }
        return out.toString();
    }

    /** Returns text as the content of an HTML element, in ASCII. */
    static String html(String text) {
        return oneLine(text)
                .codePoints()
                .mapToObj(c -> c == '<' || c == '&' || c > '~' ? "&#" + c + ";" : Character.toString(c))
                .collect(Collectors.joining());
    }
}
