package org.rpm4j.query;

import java.util.List;
import java.util.function.Predicate;
import org.rpm4j.metadata.FileInfo;

/** One piece of a parsed template. */
sealed interface Token {
    record Text(String text) implements Token {}

    /** A tag's value. A negative width pads on the right; a fixed field does not advance in an array. */
    record Field(QueryTag tag, ValueFormat format, int width, boolean fixed) implements Token {}

    /** The signatures of the package, as {@code -i} lists them. */
    record Signatures() implements Token {}

    record Array(List<Token> body) implements Token {}

    record Conditional(QueryTag tag, List<Token> present, List<Token> absent) implements Token {}

    /** The files that match a filter: their paths, or all their attributes for {@code --dump}. */
    record Files(Predicate<FileInfo> filter, boolean dump) implements Token {}
}
