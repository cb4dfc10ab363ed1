package org.rpm4j.service;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.json.Json;

/** The parameters of a request, from its query string or from a JSON body of strings and lists of strings. */
final class RequestParameters {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int MAX_LENGTH = 500;

    /** The parameters that may also be JSON numbers. */
    private static final Set<String> NUMERIC = Set.of("priority", "maintainlevel");

    private final Map<String, List<String>> values;
    /** The names whose values were JSON arrays, or null for a query string. */
    private final @Nullable Set<String> lists;

    private RequestParameters(Map<String, List<String>> values, @Nullable Set<String> lists) {
        this.values = values;
        this.lists = lists;
    }

    static RequestParameters ofQuery(Map<String, List<String>> query) {
        return new RequestParameters(query, null);
    }

    static RequestParameters ofBody(byte[] body) throws RequestException {
        Map<String, List<String>> values = new HashMap<>();
        Set<String> lists = new HashSet<>();
        try (JsonParser json = JSON.createParser(body)) {
            if (json.nextToken() != JsonToken.START_OBJECT)
                throw new RequestException(PkgshipCode.BAD_PARAMETER, "the body must be a JSON object");
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                List<String> strings = new ArrayList<>();
                if (json.nextToken() == JsonToken.START_ARRAY) {
                    lists.add(name);
                    while (json.nextToken() != JsonToken.END_ARRAY) strings.add(string(json, name));
                } else if (json.currentToken() != JsonToken.VALUE_NULL) {
                    strings.add(string(json, name));
                }
                values.put(name, strings);
            }
        } catch (IOException malformed) {
            throw new RequestException(PkgshipCode.BAD_PARAMETER, "the body is not JSON");
        }
        return new RequestParameters(values, lists);
    }

    private static String string(JsonParser json, String name) throws IOException, RequestException {
        if (json.currentToken() != JsonToken.VALUE_STRING
                && !(NUMERIC.contains(name) && json.currentToken() == JsonToken.VALUE_NUMBER_INT))
            throw new RequestException(PkgshipCode.BAD_PARAMETER, name + " must hold strings");
        return json.getText();
    }

    /** Rejects any parameter that is not listed, so that a misspelled one is reported. */
    RequestParameters only(String... known) throws RequestException {
        for (String name : values.keySet()) {
            if (!List.of(known).contains(name))
                throw new RequestException(PkgshipCode.BAD_PARAMETER, Syntax.quote(name) + " is not known");
        }
        return this;
    }

    /** Returns a value; empty if it is absent, null or "". */
    Optional<String> optional(String name) throws RequestException {
        List<String> given = values.getOrDefault(name, List.of());
        if (lists != null && lists.contains(name))
            throw new RequestException(PkgshipCode.BAD_PARAMETER, name + " must be a string");
        if (!given.isEmpty() && given.get(0).length() > MAX_LENGTH)
            throw new RequestException(PkgshipCode.BAD_PARAMETER, name + " is longer than " + MAX_LENGTH);
        return given.stream().findFirst().filter(value -> !value.isEmpty());
    }

    String required(String name) throws RequestException {
        return optional(name).orElseThrow(() -> new RequestException(PkgshipCode.BAD_PARAMETER, name + " is needed"));
    }

    /** Returns the value, which must be one of {@code words}. The first is the default. */
    String choice(String name, String... words) throws RequestException {
        String value =
                optional(name).orElse(values.getOrDefault(name, List.of()).isEmpty() ? words[0] : "");
        if (!List.of(words).contains(value))
            throw new RequestException(PkgshipCode.BAD_PARAMETER, name + " must be one of " + List.of(words));
        return value;
    }

    /** Returns the constant that the value names, in its command-line spelling. The first is the default. */
    <E extends Enum<E>> E choice(String name, List<E> constants) throws RequestException {
        List<String> words = constants.stream().map(Json::word).toList();
        return constants.get(words.indexOf(choice(name, words.toArray(String[]::new))));
    }

    boolean flag(String name) throws RequestException {
        return choice(name, "0", "1").equals("1");
    }

    List<String> list(String name) throws RequestException {
        List<String> given = values.getOrDefault(name, List.of());
        if (lists != null && !lists.contains(name) && !given.isEmpty())
            throw new RequestException(PkgshipCode.BAD_PARAMETER, name + " must be a list");
        return given;
    }
}
