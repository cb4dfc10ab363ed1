package org.rpm4j.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.repo.Problem;
import org.rpm4j.repo.internal.json.Json;

/** A fully buffered HTTP response. */
record Reply(int status, String type, ByteArrayOutputStream body, Map<String, String> headers) {
    @FunctionalInterface
    interface Content {
        void writeTo(Writer out) throws IOException;
    }

    static Reply of(int status, String type, Map<String, String> headers, Content content) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream(1024);
        try (Writer out = new BufferedWriter(new OutputStreamWriter(body, UTF_8), 1024)) {
            content.writeTo(out);
        }
        return new Reply(status, type + "; charset=utf-8", body, headers);
    }

    static Reply success(Object data) throws IOException {
        return envelope(200, PkgshipCode.SUCCESS, PkgshipCode.SUCCESS.message, data);
    }

    /**
     * Returns a successful response. pkgship's rows have no field for unmet requirements, so those go in an extra
     * {@code problems} field.
     */
    static Reply success(Object data, List<Problem> problems) throws IOException {
        if (problems.isEmpty()) return success(data);
        return of(
                200,
                "application/json",
                Map.of(),
                out -> Json.line(
                        Json.object(
                                "code",
                                PkgshipCode.SUCCESS.number,
                                "msg",
                                PkgshipCode.SUCCESS.message,
                                "data",
                                data,
                                "problems",
                                Json.array(problems, Problem::message)),
                        out));
    }

    static Reply refusal(RequestException refusal) throws IOException {
        return envelope(refusal.status, refusal.code, String.valueOf(refusal.getMessage()), Optional.empty());
    }

    private static Reply envelope(int status, PkgshipCode code, String message, Object data) throws IOException {
        Map<String, String> headers = status == 503
                ? Map.of("Retry-After", "1")
                : status == 401
                        ? Map.of("WWW-Authenticate", "Basic realm=\"rpm4j\", Bearer realm=\"rpm4j\"")
                        : Map.of();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Json.line(Json.object("code", code.number, "msg", message, "data", data), body);
        return new Reply(status, "application/json; charset=utf-8", body, headers);
    }
}
