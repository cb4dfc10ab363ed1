package org.rpm4j.scheduler.internal.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;

/**
 * A streaming JSON reader for a structure that the caller knows. Every error names the file and the line. Null is read
 * as empty.
 */
public final class JsonFile {
    public static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_YAML_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(64)
                    .maxStringLength(1 << 20)
                    .build())
            .build();

    final JsonParser parser;
    private final String file;

    @FunctionalInterface
    public interface Body {
        public void read(JsonFile json) throws IOException;
    }

    private JsonFile(JsonParser parser, String file) {
        this.parser = parser;
        this.file = file;
    }

    /** Calls a callback for the top-level value, which must be an object. */
    public static void read(Path file, Body body) throws IOException {
        if (Files.isDirectory(file))
            throw new RpmFormatException(file.toString(), "this is a directory, not a JSON file");
        try (InputStream in = MetadataStream.open(Files.newInputStream(file), file.toString(), Limits.defaults());
                JsonParser parser = FACTORY.createParser(in)) {
            JsonFile json = new JsonFile(parser, file.toString());
            try {
                if (parser.nextToken() != JsonToken.START_OBJECT) throw json.error("expected a JSON object");
                body.read(json);
                if (parser.nextToken() != null) throw json.error("there is more after the JSON object");
            } catch (JsonProcessingException e) {
                throw json.error("malformed JSON: "
                        + e.getOriginalMessage()
                                .replaceFirst("(?s) ?\\((start marker|for \\w+ starting|for root).*", ""));
            } catch (IllegalArgumentException e) {
                throw json.error(String.valueOf(e.getMessage()));
            }
        } catch (CharConversionException e) {
            throw new RpmFormatException(file.toString(), "the text is not in a Unicode encoding");
        }
    }

    /** Moves to the value of the current object's next field and returns its name; null at the end. */
    @Nullable
    public String field() throws IOException {
        String name = parser.nextFieldName();
        if (name != null) parser.nextToken();
        return name;
    }

    /** Returns whether the current value is an object to walk; false for null. */
    public boolean isObject() throws IOException {
        return is(JsonToken.START_OBJECT, "an object");
    }

    /** Calls a callback for each element of the current array. */
    public void items(Body item) throws IOException {
        if (!is(JsonToken.START_ARRAY, "a list")) return;
        while (parser.nextToken() != JsonToken.END_ARRAY) item.read(this);
    }

    public String string() throws IOException {
        return is(JsonToken.VALUE_STRING, "a string") ? parser.getText() : "";
    }

    public List<String> strings() throws IOException {
        List<String> strings = new ArrayList<>();
        items(item -> strings.add(string()));
        return strings;
    }

    public long number() throws IOException {
        return is(JsonToken.VALUE_NUMBER_INT, "a whole number") ? parser.getLongValue() : 0;
    }

    public boolean readBoolean() throws IOException {
        return parser.currentToken() != JsonToken.VALUE_FALSE && is(JsonToken.VALUE_TRUE, "true or false");
    }

    public void skip() throws IOException {
        parser.skipChildren();
    }

    private boolean is(JsonToken wanted, String what) throws IOException {
        JsonToken token = parser.currentToken();
        if (token != wanted && token != JsonToken.VALUE_NULL)
            throw error((parser.currentName() == null ? "an item" : parser.currentName()) + " must be " + what);
        return token == wanted;
    }

    public RpmFormatException error(String reason) {
        return RpmFormatException.atLine(
                file, Math.max(1, parser.currentLocation().getLineNr()), reason);
    }
}
