package org.rpm4j.graph.format;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.Strength;

/** Writes a graph in the DOT language. */
final class DotWriter {
    private static final String LOOP_COLOUR = "#c62828";
    private static final List<String> FILLS = List.of("#e8f0fe", "#fff4d6", "#e3f5e6", "#f3e8fd", "#e0f5f5", "#eeeeee");
    private static final List<String> STYLES = List.of("solid", "dashed", "dotted", "bold");
    private static final List<String> ARROWS = List.of("normal", "empty", "vee", "diamond", "dot");
    /**
     * Attribute names that this writer sets itself, or that would make Graphviz create a link or open a file. A detail
     * with such a name gets a trailing underscore.
     */
    private static final Set<String> RESERVED = Set.of(
            "label", "kind", "URL", "href", "image", "shapefile", "imagepath", "fontpath", "stylesheet", "target");

    private DotWriter() {}

    static <N> void write(RenderModel<N> model, Appendable out) throws IOException {
        Rendering<N> rendering = model.rendering;
        out.append("digraph ").append(quoted(rendering.title)).append(" {\n  graph");
        Map<String, String> whole = new LinkedHashMap<>(Map.of("rankdir", "LR"));
        addDetails(rendering.graphDetails, whole);
        attributes(whole, out);
        out.append("  node [shape=box, style=\"rounded,filled\", fillcolor=\"" + FILLS.get(0)
                + "\", fontname=\"sans-serif\"];\n  edge [color=\"#5f6368\"];\n");
        Map<String, Integer> kinds = new HashMap<>();
        for (N node : model.graph.nodes()) {
            out.append("  ").append(quoted(model.name(node)));
            attributes(nodeAttributes(model, node, kinds), out);
        }
        kinds.clear();
        for (Edge<N> edge : model.graph.edges()) {
            out.append("  ")
                    .append(quoted(model.name(edge.from())))
                    .append(" -> ")
                    .append(quoted(model.name(edge.to())));
            attributes(edgeAttributes(model, edge, kinds), out);
        }
        out.append("}\n");
    }

    private static <N> Map<String, String> nodeAttributes(RenderModel<N> model, N node, Map<String, Integer> kinds) {
        Map<String, String> attributes = new LinkedHashMap<>();
        String label = model.rendering.label.apply(node);
        // Graphviz expands entities in labels, and treats a name that starts with % as an internal name.
        if (!label.equals(model.name(node)) || label.contains("&") || label.startsWith("%"))
            attributes.put("label", label.replace("&", "&amp;"));
        String kind = model.rendering.kind.apply(node);
        int index = kinds.computeIfAbsent(kind, key -> kinds.size());
        if (!kind.isEmpty()) attributes.put("kind", kind);
        if (index > 0) attributes.put("fillcolor", FILLS.get(index % FILLS.size()));
        if (model.loop(node) >= 0) attributes.put("color", LOOP_COLOUR);
        List<String> problems = model.rendering.problems.apply(node);
        if (!problems.isEmpty()) {
            attributes.put("fillcolor", "#ffcdd2");
            attributes.put("tooltip", String.join("\n", problems).replace("&", "&amp;"));
        }
        addDetails(model.rendering.details.apply(node), attributes);
        return attributes;
    }

    private static <N> Map<String, String> edgeAttributes(
            RenderModel<N> model, Edge<N> edge, Map<String, Integer> kinds) {
        Map<String, String> attributes = new LinkedHashMap<>();
        String kind = model.rendering.edgeKind.apply(edge);
        int index = kinds.computeIfAbsent(kind, key -> kinds.size());
        if (!kind.isEmpty()) attributes.put("kind", kind);
        if (index > 0) {
            attributes.put("style", STYLES.get(index % STYLES.size()));
            attributes.put("arrowhead", ARROWS.get(index % ARROWS.size()));
        }
        if (edge.strength() != Strength.NORMAL) {
            attributes.put("strength", edge.strength().name().toLowerCase(Locale.ROOT));
            attributes.put("penwidth", edge.strength() == Strength.WEAK ? "0.5" : "2");
        }
        if (model.inOneLoop(edge.from(), edge.to())) attributes.put("color", LOOP_COLOUR);
        // Drawn labels on every edge would make a real graph unreadable, and take Graphviz minutes.
        String label = model.rendering.edgeLabel.apply(edge);
        if (!label.isEmpty()) attributes.put("tooltip", label.replace("&", "&amp;"));
        return attributes;
    }

    private static void addDetails(Map<String, String> details, Map<String, String> attributes) {
        details.forEach((name, value) -> attributes.put(RESERVED.contains(name) ? name + "_" : name, value));
    }

    private static void attributes(Map<String, String> attributes, Appendable out) throws IOException {
        String separator = " [";
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            out.append(separator)
                    .append(DotLexer.isPlainWord(attribute.getKey()) ? attribute.getKey() : quoted(attribute.getKey()))
                    .append('=')
                    .append(quoted(attribute.getValue()));
            separator = ", ";
        }
        out.append(attributes.isEmpty() ? ";\n" : "];\n");
    }

    private static String quoted(String text) {
        return '"'
                + Escapes.oneLine(
                        text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n"))
                + '"';
    }
}
