package org.rpm4j.internal.text;

/** Builds consistent error messages for {@code parse} methods. */
public final class Syntax {
    private static final int SHOWN = 120;

    private Syntax() {}

    /** Returns the error for a bad string, with the position counted from 0. */
    public static IllegalArgumentException error(String what, String text, int position, String reason) {
        return new IllegalArgumentException(
                "bad " + what + " " + quote(text) + " at position " + position + ": " + reason);
    }

    /** Quotes text for a message, truncating it if it is long. */
    public static String quote(String text) {
        return '"' + (text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text) + '"';
    }
}
