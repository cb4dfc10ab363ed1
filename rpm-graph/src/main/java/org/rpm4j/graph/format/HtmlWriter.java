package org.rpm4j.graph.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the HTML viewer with a graph embedded as JSON. Each string in the data is an index into one string table. */
final class HtmlWriter<N> {
    private final RenderModel<N> model;
    private final Appendable out;
    private final Map<N, Integer> numbers = new HashMap<>();
    private final Map<String, Integer> strings = new LinkedHashMap<>();

    private HtmlWriter(RenderModel<N> model, Appendable out) {
        this.model = model;
        this.out = out;
        model.graph.nodes().forEach(node -> numbers.put(node, numbers.size()));
    }

    static <N> void write(RenderModel<N> model, Appendable out) throws IOException {
        String style = resource("viewer.css");
        String script = resource("viewer.js");
        out.append("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta"
                + " name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        out.append(
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src '"
                        + hash(style) + "'; script-src '" + hash(script) + "'\">\n");
        out.append("<title>" + Escapes.html(model.rendering.title)
                        + "</title>\n<link rel=\"icon\" href=\"data:,\">\n<style>")
                .append(style)
                .append("</style>\n")
                .append(resource("viewer.html"));
        out.append("<script id=\"data\" type=\"application/json\">");
        new HtmlWriter<>(model, out).writeData();
        out.append("</script>\n<script>").append(script).append("</script>\n</html>\n");
    }

    private void writeData() throws IOException {
        Rendering<N> rendering = model.rendering;
        out.append("{\"title\":" + text(rendering.title) + ",\"reverse\":" + rendering.reverse + ",\"roots\":"
                + nodes(model.roots) + ",\"problems\":" + texts(rendering.generalProblems.stream()));
        array(
                "nodes",
                model.graph.nodes(),
                node -> "[" + text(model.name(node)) + "," + text(rendering.kind.apply(node)) + ","
                        + numbers.get(model.parent(node)) + "," + model.loop(node) + ","
                        + texts(rendering.details.apply(node).entrySet().stream()
                                .flatMap(detail -> Stream.of(detail.getKey(), detail.getValue())))
                        + "," + texts(rendering.problems.apply(node).stream()) + "]");
        array(
                "edges",
                model.graph.edges(),
                edge -> numbers.get(edge.from()) + "," + numbers.get(edge.to()) + ","
                        + text(rendering.edgeLabel.apply(edge)) + "," + text(rendering.edgeKind.apply(edge)));
        array("cycles", model.graph.cycles(), cycle -> nodes(cycle.nodes()));
        array("strings", strings.keySet(), HtmlWriter::json);
        out.append('}');
    }

    private <T> void array(String name, Collection<T> items, Function<T, String> json) throws IOException {
        out.append(",\n\"").append(name).append("\":[");
        String separator = "";
        for (T item : items) {
            out.append(separator).append(json.apply(item));
            separator = ",";
        }
        out.append(']');
    }

    private int text(String text) {
        return strings.computeIfAbsent(text, key -> strings.size());
    }

    private String texts(Stream<String> texts) {
        return texts.map(text -> String.valueOf(text(text))).collect(Collectors.joining(",", "[", "]"));
    }

    private String nodes(List<N> nodes) {
        return nodes.stream().map(node -> String.valueOf(numbers.get(node))).collect(Collectors.joining(",", "[", "]"));
    }

    /** Quotes a JSON string. {@code <} is escaped so that the data cannot close its script element. */
    private static String json(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            json.append(
                    c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' ? Escapes.unicode(c) : String.valueOf(c));
        }
        return json.append('"').toString();
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(HtmlWriter.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        }
    }

    private static String hash(String text) throws IOException {
        try {
            return "sha256-"
                    + Base64.getEncoder()
                            .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IOException(e);
        }
    }
}
