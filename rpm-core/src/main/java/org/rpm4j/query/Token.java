package org.rpm4j.query;

import java.util.List;

/** One piece of a parsed template. */
sealed interface Token {
    record Text(String text) implements Token {}

    /** A tag's value. A negative width pads on the right; a fixed field does not advance in an array. */
    record Field(QueryTag tag, ValueFormat format, int width, boolean fixed) implements Token {}

    record Array(List<Token> body) implements Token {}

    record Choice(QueryTag tag, List<Token> present, List<Token> absent) implements Token {}
}
