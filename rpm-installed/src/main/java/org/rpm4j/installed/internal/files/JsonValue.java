package org.rpm4j.installed.internal.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;

/** A value in one of an image's small JSON files. A value that is absent or of another type reads as empty. */
record JsonValue(String text, List<JsonValue> items, Map<String, JsonValue> fields) {
    private static final JsonValue ABSENT = new JsonValue("", List.of(), Map.of());
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(64)
                    .maxTokenCount(200_000)
                    .build())
            .build();

    static JsonValue parse(byte[] bytes, String name) throws IOException {
        try (JsonParser json = FACTORY.createParser(bytes)) {
            return json.nextToken() == null ? ABSENT : read(json);
        } catch (IOException e) {
            throw new RpmFormatException(
                    name,
                    "malformed JSON: " + Failures.reason(e).lines().findFirst().orElse(""));
        }
    }

    private static JsonValue read(JsonParser json) throws IOException {
        if (json.currentToken().isScalarValue()) return new JsonValue(json.getValueAsString(""), List.of(), Map.of());
        JsonValue value = new JsonValue("", new ArrayList<>(), new HashMap<>());
        while (!json.nextToken().isStructEnd()) {
            if (json.currentToken() == JsonToken.FIELD_NAME) {
                String name = json.currentName();
                json.nextToken();
                value.fields.put(name, read(json));
            } else {
                value.items.add(read(json));
            }
        }
        return value;
    }

    JsonValue get(String field) {
        return fields.getOrDefault(field, ABSENT);
    }
}
