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
 * A parsed template in the language of {@code rpm --queryformat}. It supports tags such as <code>%-30{NAME}</code>,
 * arrays in brackets, conditionals, and formatters such as <code>%{BUILDTIME:date}</code>. {@link QueryLayouts} has the
 * predefined formats of rpm's query options.
 *
 * <pre>{@code
 * QueryFormat format = QueryFormat.parse("[%{FILEMODES:perms} %{FILENAMES}\n]");
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"))) {
 *     System.out.print(format.format(rpm));
 * }
 * }</pre>
 *
 * <p>Immutable and thread-safe. {@link #withZone}, {@link #verbose} and {@link #then} each return a copy.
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
     * Parses a template. Dates are formatted in UTC, unlike rpm's local time; {@link #withZone} changes that.
     *
     * @throws IllegalArgumentException if the template is malformed or names an unknown tag or formatter; the message
     *     gives the position
     */
    public static QueryFormat parse(String template) {
        return new QueryFormat(new TemplateParser(template).parse(), ZoneOffset.UTC, false);
    }

    /** Returns a copy that formats dates in the given time zone. */
    public QueryFormat withZone(ZoneId zone) {
        return new QueryFormat(tokens, requireNonNull(zone), verbose);
    }

    /**
     * Returns a copy that formats like rpm's {@code -v}: the tag {@code VERBOSE} is present, and file lists look like
     * {@code ls -l}.
     *
     * @since 1.1
     */
    public QueryFormat verbose() {
        return new QueryFormat(tokens, zone, true);
    }

    /**
     * Returns a format that prints this template and then another. Both use this one's time zone and verbosity.
     *
     * @since 1.1
     */
    public QueryFormat then(QueryFormat next) {
        return new QueryFormat(
                Stream.concat(tokens.stream(), next.tokens.stream()).toList(), zone, verbose);
    }

    /**
     * Returns the sorted names of the tags that a template may use, like {@code rpm --querytags}.
     *
     * @since 1.1
     */
    public static List<String> tagNames() {
        return QueryTags.names();
    }

    /**
     * Formats a package with this template. Text from the package is not escaped, so the result may contain control
     * characters.
     *
     * @throws IllegalArgumentException if one pair of brackets iterates over arrays of different sizes, or
     *     {@code :expand} is applied to a value that contains a macro
     * @throws IllegalStateException if the package was opened with a selector that leaves out a tag of the template
     * @throws UncheckedIOException if a value is malformed
     */
    public String format(RpmMetadata rpm) {
        StringBuilder out = new StringBuilder();
        formatTo(rpm, out);
        return out.toString();
    }

    /**
     * Formats a package with this template, and appends the text incrementally, so that a large result need not fit in
     * memory. Text from the package is not escaped. After an exception, {@code out} may hold partial output.
     *
     * @throws IllegalArgumentException if one pair of brackets iterates over arrays of different sizes, or
     *     {@code :expand} is applied to a value that contains a macro
     * @throws IllegalStateException if the package was opened with a selector that leaves out a tag of the template
     * @throws UncheckedIOException if a value is malformed, or appending fails
     */
    public void formatTo(RpmMetadata rpm, Appendable out) {
        try {
            new TemplateEvaluator(rpm, zone, verbose, out).evaluate(tokens, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
