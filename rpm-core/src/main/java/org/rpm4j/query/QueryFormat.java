package org.rpm4j.query;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.metadata.RpmMetadata;

/**
 * A template in the language of {@code rpm --queryformat}: tags such as <code>%-30{NAME}</code>, arrays in brackets,
 * conditionals, and formatters such as <code>%{BUILDTIME:date}</code>. {@link QueryLayouts} has those behind rpm's
 * flags. Immutable.
 */
public final class QueryFormat {
    private final List<Token> tokens;
    private final ZoneId zone;
    private final boolean verbose;

    QueryFormat(List<Token> tokens, ZoneId zone, boolean verbose) {
        this.verbose = verbose;
        this.tokens = tokens;
        this.zone = zone;
    }

    /**
     * Parses a template. Its dates are in UTC.
     *
     * @throws IllegalArgumentException with the position, if it is malformed or names an unknown tag or formatter
     */
    public static QueryFormat parse(String template) {
        return new QueryFormat(new TemplateParser(template).parse(), ZoneOffset.UTC, false);
    }

    /** Returns this template with its dates in another time zone. */
    public QueryFormat withZone(ZoneId zone) {
        return new QueryFormat(tokens, requireNonNull(zone), verbose);
    }

    /**
     * Returns this template as it is under rpm's {@code -v}: the tag {@code VERBOSE} is present, and file lists look
     * like {@code ls -l}.
     */
    public QueryFormat verbose() {
        return new QueryFormat(tokens, zone, true);
    }

    /** Returns this template followed by another, with this one's time zone and verbosity. */
    public QueryFormat then(QueryFormat next) {
        return new QueryFormat(
                Stream.concat(tokens.stream(), next.tokens.stream()).toList(), zone, verbose);
    }

    /** Returns the names that a template may ask for, sorted, as {@code rpm --querytags} does. */
    public static List<String> tagNames() {
        return QueryTags.names();
    }

    /**
     * Fills the template from a package. The result holds the package's text as it is, control characters included.
     *
     * @throws IllegalArgumentException if one pair of brackets runs over arrays of different sizes
     * @throws IllegalStateException if the package was opened with a selector that leaves out a tag of the template
     * @throws UncheckedIOException if a value is malformed
     */
    public String format(RpmMetadata rpm) {
        StringBuilder out = new StringBuilder();
        formatTo(rpm, out);
        return out.toString();
    }

    /** Fills the template as {@link #format} does, a piece at a time, so that a large result need not fit in memory. */
    public void formatTo(RpmMetadata rpm, Appendable out) {
        try {
            new TemplateEvaluator(rpm, zone, verbose, out).fill(tokens, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
