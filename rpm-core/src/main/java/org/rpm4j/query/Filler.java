package org.rpm4j.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.metadata.RpmMetadata;

/** Fills a template from one package. */
final class Filler {
    private final RpmMetadata rpm;
    private final ZoneId zone;
    private final Appendable out;
    private final Map<String, List<?>> cache = new HashMap<>();

    Filler(RpmMetadata rpm, ZoneId zone, Appendable out) {
        this.rpm = rpm;
        this.zone = zone;
        this.out = out;
    }

    void fill(List<Token> tokens, int row) throws IOException {
        for (Token token : tokens) {
            if (token instanceof Token.Text text) {
                out.append(text.text());
            } else if (token instanceof Token.Field field) {
                fillField(field, field.fixed() ? 0 : row);
            } else if (token instanceof Token.Choice choice) {
                fill(values(choice.tag()).isEmpty() ? choice.absent() : choice.present(), row);
            } else if (token instanceof Token.Array array) {
                int rows = rows(array);
                for (int i = 0; i < rows; i++) fill(array.body(), i);
            }
        }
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

    private void fillField(Token.Field field, int row) throws IOException {
        List<?> values = values(field.tag());
        if (!values.isEmpty() && row >= values.size()) throw differentSizes(field);
        String text = values.isEmpty() ? "(none)" : field.format().apply(values.get(row), values.size(), zone);
        // rpm counts a width in bytes.
        int padding = field.width() == 0 ? 0 : Math.max(0, Math.abs(field.width()) - text.getBytes(UTF_8).length);
        out.append(field.width() < 0 ? text + " ".repeat(padding) : " ".repeat(padding) + text);
    }

    private IllegalArgumentException differentSizes(Token.Field field) {
        return new IllegalArgumentException(rpm.location() + ": the arrays in one pair of brackets differ in size at "
                + field.tag().name() + "; write %{=TAG} to repeat a single value");
    }

    private List<?> values(QueryTag tag) {
        return cache.computeIfAbsent(tag.name(), name -> tag.values().apply(rpm));
    }
}
