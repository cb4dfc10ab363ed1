package org.rpm4j.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.rpm4j.metadata.RpmMetadata;

/** Evaluates a parsed query format for one package, and appends the output. */
final class TemplateEvaluator {
    private static final Pattern MACRO = Pattern.compile("%[\\w{(\\[?!*#-]");

    private final RpmMetadata rpm;
    private final ZoneId zone;
    private final boolean verbose;
    private final Appendable out;

    /** The tag that {@code %{*}} currently refers to. */
    private QueryTag current = QueryTag.WILDCARD;

    private final Map<String, List<?>> cache = new HashMap<>();

    TemplateEvaluator(RpmMetadata rpm, ZoneId zone, boolean verbose, Appendable out) {
        this.verbose = verbose;
        if (verbose) cache.put("VERBOSE", List.of(1L));
        this.rpm = rpm;
        this.zone = zone;
        this.out = out;
    }

    void evaluate(List<Token> tokens, int row) throws IOException {
        for (Token token : tokens) {
            if (token instanceof Token.Text text) {
                out.append(text.text());
            } else if (token instanceof Token.Field field) {
                evaluateField(field, field.fixed() ? 0 : row);
            } else if (token instanceof Token.Conditional conditional) {
                evaluate(values(conditional.tag()).isEmpty() ? conditional.absent() : conditional.present(), row);
            } else if (token instanceof Token.Array array) {
                evaluateArray(array);
            } else if (token instanceof Token.Signatures) {
                out.append(SignatureText.describeAll(rpm, zone));
            } else if (token instanceof Token.Files files) {
                new FileLines(rpm, zone, out).write(files, verbose);
            }
        }
    }

    private void evaluateArray(Token.Array array) throws IOException {
        if (array.body().isEmpty() || !(array.body().get(0) instanceof Token.Field first)) {
            evaluateRows(array);
            return;
        }
        boolean xml = first.format() == ValueFormat.XML;
        if (!first.tag().equals(QueryTag.WILDCARD)) {
            evaluateTag(array, first.tag(), xml);
            return;
        }
        if (xml) out.append("<rpmHeader>\n");
        for (QueryTag tag : StoredTags.all(rpm)) {
            current = tag;
            cache.put(QueryTag.WILDCARD.name(), tag.values().apply(rpm));
            evaluateTag(array, tag, xml);
        }
        if (xml) out.append("</rpmHeader>\n");
    }

    private void evaluateTag(Token.Array array, QueryTag tag, boolean xml) throws IOException {
        if (rows(array) == 0) return;
        if (xml) out.append("  <rpmTag name=\"" + tag.xmlName() + "\">\n");
        evaluateRows(array);
        if (xml) out.append("  </rpmTag>\n");
    }

    private void evaluateRows(Token.Array array) throws IOException {
        int rows = rows(array);
        for (int i = 0; i < rows; i++) evaluate(array.body(), i);
    }

    private int rows(Token.Array array) {
        int rows = 0;
        for (Token token : array.body()) {
            if (token instanceof Token.Field field && !field.fixed()) {
                int size = values(field.tag()).size();
                if (size > 0 && rows > 0 && size != rows) throw differentSizes(field);
                rows = Math.max(rows, size);
            }
        }
        return rows;
    }

    private void evaluateField(Token.Field field, int row) throws IOException {
        List<?> values = values(field.tag());
        if (!values.isEmpty() && row >= values.size()) throw differentSizes(field);
        QueryTag tag = field.tag().equals(QueryTag.WILDCARD) ? current : field.tag();
        String text = values.isEmpty() ? "(none)" : format(field.format(), tag, values, row);
        // rpm counts a width in bytes.
        int padding = field.width() == 0 ? 0 : Math.max(0, Math.abs(field.width()) - text.getBytes(UTF_8).length);
        out.append(field.width() < 0 ? text + " ".repeat(padding) : " ".repeat(padding) + text);
    }

    private String format(ValueFormat format, QueryTag tag, List<?> values, int row) {
        if (format == ValueFormat.EXPAND
                && values.get(row) instanceof String text
                && MACRO.matcher(text.replace("%%", "")).find())
            throw new IllegalArgumentException(rpm.location() + ": " + tag.name()
                    + " holds a macro, which only rpm can expand; leave out :expand");
        return format.apply(tag, values.get(row), values.size(), zone);
    }

    private IllegalArgumentException differentSizes(Token.Field field) {
        return new IllegalArgumentException(rpm.location() + ": the arrays in one pair of brackets differ in size at "
                + field.tag().name() + "; write %{=TAG} to repeat a single value");
    }

    private List<?> values(QueryTag tag) {
        return cache.computeIfAbsent(tag.name(), name -> tag.values().apply(rpm));
    }
}
