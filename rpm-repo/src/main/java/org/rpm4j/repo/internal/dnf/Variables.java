package org.rpm4j.repo.internal.dnf;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Expands dnf variables: {@code $name}, {@code ${name}}, {@code ${name:-default}} and {@code ${name:+alternative}}. An
 * unknown variable is left unchanged.
 */
public final class Variables {
    private static final int MAX_DEPTH = 32;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_]*");

    private final Map<String, String> values;

    public Variables(Map<String, String> given) {
        values = new HashMap<>(given);
        if (!given.containsKey("releasever")) return;
        String[] parts = given.get("releasever").split("\\.", 2);
        values.putIfAbsent("releasever_major", parts[0]);
        values.putIfAbsent("releasever_minor", parts.length > 1 ? parts[1] : "");
    }

    /** Returns the variables that the environment sets, in a new map. */
    static Map<String, String> fromEnvironment() {
        Map<String, String> found = new HashMap<>();
        System.getenv().forEach((name, value) -> {
            if (name.matches("DNF_VAR_.+|DNF[0-9]")) found.put(name.replaceFirst("^DNF_VAR_", ""), value);
        });
        return found;
    }

    public String expand(String text) {
        return expand(text, 0);
    }

    private String expand(String text, int depth) {
        StringBuilder out = new StringBuilder();
        for (int at = 0; at < text.length(); ) {
            char c = text.charAt(at);
            if (c == '$' && depth < MAX_DEPTH) {
                at = variable(text, at, depth, out);
            } else if (c == '\\' && at + 1 < text.length() && "$}\\".indexOf(text.charAt(at + 1)) >= 0) {
                out.append(text.charAt(at + 1));
                at += 2;
            } else {
                out.append(c);
                at++;
            }
        }
        return out.toString();
    }

    /** Appends the expansion of the variable at {@code start}, and returns the index after it. */
    private int variable(String text, int start, int depth, StringBuilder out) {
        boolean braced = text.startsWith("${", start);
        Matcher name = NAME.matcher(text).region(start + (braced ? 2 : 1), text.length());
        int end = name.lookingAt() ? name.end() : start + 1;
        String value = values.get(name.group());
        if (braced && (text.startsWith(":-", end) || text.startsWith(":+", end))) {
            int close = closingBrace(text, end);
            boolean set = value != null && !value.isEmpty();
            if (close < 0) {
                out.append(text, start, text.length());
                return text.length();
            }
            if (set == text.startsWith(":+", end)) {
                out.append(expand(text.substring(end + 2, close), depth + 1));
            } else if (set) {
                out.append(value);
            }
            return close + 1;
        }
        boolean known = value != null && (!braced || text.startsWith("}", end));
        out.append(known ? value : text.substring(start, end));
        return known && braced ? end + 1 : end;
    }

    private static int closingBrace(String text, int from) {
        int open = 1;
        for (int at = from; at < text.length(); at += text.charAt(at) == '\\' ? 2 : 1) {
            if (text.startsWith("${", at)) open++;
            if (text.charAt(at) == '}' && --open == 0) return at;
        }
        return -1;
    }
}
