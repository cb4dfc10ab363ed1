package org.rpm4j.repo.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON from maps, collections, optionals, numbers and booleans. An enum constant is written as its
 * {@link #word}, and any other object as its {@code toString()}.
 */
public final class Json {
    private static final JsonFactory FACTORY = new JsonFactory();

    private Json() {}

    /** Already serialized JSON, which is written verbatim. */
    public record Raw(String text) {}

    /** Returns a value as one line, without a line break. */
    public static String text(Object value) {
        return text(value, null);
    }

    /** Returns indented JSON with one field or element per line, and a final line break. */
    public static String indented(Object value) {
        return indented(value, Separators.Spacing.AFTER);
    }

    /** Returns indented JSON with a space on both sides of each colon, and a final line break. */
    public static String indentedWide(Object value) {
        return indented(value, Separators.Spacing.BOTH);
    }

    private static String indented(Object value, Separators.Spacing spacing) {
        DefaultIndenter lines = new DefaultIndenter("  ", "\n");
        return text(
                        value,
                        new DefaultPrettyPrinter(
                                        Separators.createDefaultInstance().withObjectFieldValueSpacing(spacing))
                                .withObjectIndenter(lines)
                                .withArrayIndenter(lines))
                + "\n";
    }

    private static String text(Object value, @Nullable DefaultPrettyPrinter printer) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(text).setPrettyPrinter(printer)) {
            write(value, json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** Writes a value on one line, as UTF-8. */
    public static void line(Object value, OutputStream out) throws IOException {
        try (JsonGenerator json = FACTORY.createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
            write(value, json);
        }
        out.write('\n');
    }

    /** Returns an object of alternating names and values, in that order. */
    public static Map<String, Object> object(Object... pairs) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) object.put((String) pairs[i], pairs[i + 1]);
        return object;
    }

    public static <T> List<Object> array(Collection<T> items, Function<T, Object> value) {
        return items.stream().map(value).toList();
    }

    /** Writes a value on one line. */
    public static void line(Object value, Writer out) throws IOException {
        try (JsonGenerator json = FACTORY.createGenerator(out)
                .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM)) {
            write(value, json);
        }
        out.write('\n');
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        if (value == null) {
            json.writeNull();
        } else if (value instanceof String text) {
            json.writeString(text);

        } else if (value instanceof Raw raw) {
            json.writeRawValue(raw.text());
        } else if (value instanceof Optional<?> optional) {
            write(optional.orElse(null), json);
        } else if (value instanceof OptionalLong optional) {
            write(optional.isPresent() ? optional.getAsLong() : null, json);
        } else if (value instanceof Map<?, ?> object) {
            json.writeStartObject();
            for (Map.Entry<?, ?> field : object.entrySet()) {
                json.writeFieldName(field.getKey().toString());
                write(field.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof Collection<?> array) {
            json.writeStartArray();
            for (Object item : array) write(item, json);
            json.writeEndArray();
        } else if (value instanceof Number number) {
            json.writeNumber(number.longValue());
        } else if (value instanceof Boolean bool) {
            json.writeBoolean(bool);
        } else if (value instanceof Enum<?> constant) {
            json.writeString(word(constant));
        } else {
            json.writeString(value.toString());
        }
    }

    /** Returns a constant as the command line spells it, such as {@code unknown-key}. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
