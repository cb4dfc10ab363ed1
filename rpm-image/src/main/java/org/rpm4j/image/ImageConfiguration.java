package org.rpm4j.image;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.internal.json.Json;

/** The settings of a container, and the JSON configuration that merges them with the base's. */
final class ImageConfiguration {
    private static final String DEFAULT_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

    final Map<String, String> environment = new TreeMap<>();
    final Map<String, String> labels = new TreeMap<>();
    private final Map<String, Object> settings = new TreeMap<>();

    void set(String name, Object value) {
        settings.put(name, value);
    }

    boolean isEmpty() {
        return settings.isEmpty() && environment.isEmpty() && labels.isEmpty();
    }

    Optional<String> user() {
        return Optional.ofNullable(settings.get("User")).map(Object::toString).filter(name -> !name.isEmpty());
    }

    /** Returns the program that the entry point names, or else the command, with the base's settings as defaults. */
    Optional<String> program(Map<String, Object> base) {
        Map<String, Object> container = container(mapOf(base.get("config")));
        return Stream.concat(listOf(container.get("Entrypoint")).stream(), listOf(container.get("Cmd")).stream())
                .findFirst()
                .map(Object::toString);
    }

    /** Returns the environment, with the base's, as NAME=VALUE. */
    List<String> variables(Map<String, Object> base) {
        return environmentOver(mapOf(base.get("config")));
    }

    /**
     * Parses a configuration into maps, lists and strings. Other values keep their text, so that unknown fields
     * survive.
     */
    static Map<String, Object> parse(byte[] bytes) throws IOException {
        try (JsonParser json = new JsonFactory().createParser(bytes)) {
            return json.nextToken() == null ? Map.of() : mapOf(read(json));
        }
    }

    private static Object read(JsonParser json) throws IOException {
        if (json.currentToken() == JsonToken.VALUE_STRING) return json.getText();
        if (json.currentToken().isScalarValue()) return new Json.Raw(json.getText());
        boolean array = json.currentToken() == JsonToken.START_ARRAY;
        List<Object> items = new ArrayList<>();
        Map<String, Object> fields = new LinkedHashMap<>();
        while (!json.nextToken().isStructEnd()) {
            if (array) {
                items.add(read(json));
            } else {
                String name = json.currentName();
                json.nextToken();
                fields.put(name, read(json));
            }
        }
        return array ? items : fields;
    }

    private static Map<String, Object> mapOf(@Nullable Object value) {
        Map<String, Object> copy = new LinkedHashMap<>();
        if (value instanceof Map<?, ?> map) map.forEach((key, item) -> copy.put(String.valueOf(key), item));
        return copy;
    }

    private static List<Object> listOf(@Nullable Object value) {
        return value instanceof List<?> list ? new ArrayList<>(list) : new ArrayList<>();
    }

    /** Returns the configuration of the new image. {@code platform} is ARCH or ARCH/VARIANT. */
    Map<String, Object> over(Map<String, Object> base, String platform, Instant time, String diffId) {
        Map<String, Object> all = new LinkedHashMap<>(base);
        all.putIfAbsent("architecture", platform.replaceFirst("/.*", ""));
        if (platform.contains("/")) all.putIfAbsent("variant", platform.replaceFirst(".*/", ""));
        List<Object> diffIds = listOf(mapOf(base.get("rootfs")).get("diff_ids"));
        List<Object> history = listOf(base.get("history"));
        // Tools pair each layer with an entry of the history.
        if (history.isEmpty()) diffIds.forEach(layer -> history.add(Json.object("created", time)));
        diffIds.add(diffId);
        history.add(Json.object("created", time, "created_by", "rpm4j"));
        all.putAll(Json.object(
                "os",
                "linux",
                "created",
                time,
                "config",
                container(mapOf(base.get("config"))),
                "rootfs",
                Json.object("type", "layers", "diff_ids", diffIds),
                "history",
                history));
        return all;
    }

    private Map<String, Object> container(Map<String, Object> container) {
        if (settings.containsKey("Entrypoint")) container.remove("Cmd");
        container.putAll(settings);
        container.put("Env", environmentOver(container));
        Map<String, Object> merged = mapOf(container.get("Labels"));
        merged.putAll(labels);
        if (!merged.isEmpty()) container.put("Labels", merged);
        return container;
    }

    private List<String> environmentOver(Map<String, Object> container) {
        Map<String, String> variables = new LinkedHashMap<>(Map.of("PATH", DEFAULT_PATH));
        listOf(container.get("Env")).stream()
                .map(entry -> entry.toString().split("=", 2))
                .forEach(parts -> variables.put(parts[0], parts.length > 1 ? parts[1] : ""));
        variables.putAll(environment);
        return variables.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue())
                .toList();
    }
}
