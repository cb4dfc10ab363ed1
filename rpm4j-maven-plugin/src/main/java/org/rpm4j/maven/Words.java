package org.rpm4j.maven;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.rpm4j.internal.text.Syntax;

/** Reads the enumerated values of a POM in any letter case. */
final class Words {
    private Words() {}

    /** Returns the value that a word stands for. The keys are in lower case. */
    static <T> T choose(String what, String word, Map<String, T> values) {
        T value = values.get(word.strip().toLowerCase(Locale.ROOT));
        if (value == null)
            throw new IllegalArgumentException(what + " must be one of "
                    + String.join(", ", new TreeSet<>(values.keySet())) + ", not " + Syntax.quote(word));
        return value;
    }

    /** Returns the items of a list without the empty elements, which Maven passes as null. */
    static List<String> items(List<String> list) {
        return list.stream()
                .filter(Objects::nonNull)
                .filter(item -> !item.isBlank())
                .toList();
    }

    /** Removes the POM's indentation from a text. Maven has already trimmed its first line. */
    static String unindent(String text) {
        int end = text.indexOf('\n') + 1;
        return end == 0 ? text : text.substring(0, end) + text.substring(end).stripIndent();
    }
}
