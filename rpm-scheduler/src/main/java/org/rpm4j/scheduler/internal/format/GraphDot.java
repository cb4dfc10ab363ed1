package org.rpm4j.scheduler.internal.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.format.DotFormatException;
import org.rpm4j.graph.format.DotGraph;
import org.rpm4j.graph.format.Rendering;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.version.Evr;

/** The stored form of a build graph: DOT, with everything about a node in its attributes. */
public final class GraphDot {
    private static final String VERSION_KEY = "rpm4j_build_graph";
    private static final String VERSION = "1";
    /** The highest node id accepted. Ids may have gaps, but are bounded because they index an array. */
    private static final int MAX_ID = 5_000_000;

    private GraphDot() {}

    public static Rendering<Node> rendering(Graph graph) {
        return Rendering.of(graph.toPkgGraph())
                .title("build")
                .graphDetails(new TreeMap<>(Map.of(VERSION_KEY, VERSION, "base", graph.base.toString())))
                .details(GraphDot::attributes);
    }

    private static Map<String, String> attributes(Node node) {
        Map<String, String> all = new LinkedHashMap<>();
        all.put("number", String.valueOf(node.id));
        all.put("type", node.type.name().toLowerCase(Locale.ROOT));
        all.put("state", node.state.name().toLowerCase(Locale.ROOT));
        if (node.constraint != null) {
            all.put("name", node.constraint.name());
            List<Dependency> conditions = node.constraint.conditions();
            for (int i = 0; i < conditions.size(); i++)
                all.put(
                        "condition" + (i + 1),
                        conditions
                                .get(i)
                                .toString()
                                .substring(node.name().length())
                                .stripLeading());
        }
        all.put("goal", node.goalName);
        all.put("srpm", node.source.srpm());
        all.put("spec", node.source.spec());
        all.put("sourcedir", node.source.sourceDir());
        all.put("arch", node.source.arch());
        all.put("repository", node.repository);
        all.put("checksum", node.source.checksum());
        all.put("fillcolor", colour(node));
        all.values().removeIf(String::isEmpty);
        for (int i = 0; i < node.rpms.size(); i++) all.put("rpm" + (i + 1), node.rpms.get(i));
        return all;
    }

    static String colour(Node node) {
        return switch (node.state) {
            case META -> node.type == NodeKind.GOAL ? "deeppink" : "aquamarine";
            case BUILD -> node.type == NodeKind.TEST ? "gold4" : "gold";
            case DELTA -> "gold4";
            case BUILD_ERROR -> "darkorange";
            case UP_TO_DATE ->
                node.type == NodeKind.PREBUILT ? "greenyellow" : node.type == NodeKind.TEST ? "lime" : "forestgreen";
            case UNRESOLVED -> "crimson";
            case CACHED -> "darkorchid";
        };
    }

    public static Graph read(Path file) throws IOException {
        DotGraph dot;
        try {
            dot = DotGraph.read(file);
        } catch (DotFormatException e) {
            throw RpmFormatException.atLine(e.file(), e.line(), e.reason());
        }
        String version = dot.attributes().get(VERSION_KEY);
        if (version == null
                && dot.graph().nodes().stream()
                        .anyMatch(name -> dot.attributes(name).containsKey(ToolkitDot.ATTRIBUTE)))
            return ToolkitDot.read(dot, file);
        if (!VERSION.equals(version)) {
            throw new RpmFormatException(
                    file.toString(),
                    version == null
                            ? "this is DOT, but not a build graph of rpm4j or of the Azure Linux toolkit"
                            : "the build graph has format " + version + ", from a newer rpm4j; this one reads format "
                                    + VERSION);
        }
        Map<String, Node> byName = new HashMap<>();
        SortedMap<Integer, Node> byId = new TreeMap<>();
        Graph graph = new Graph();
        for (String name : dot.graph().nodes()) {
            try {
                graph.base = Path.of(dot.attributes().getOrDefault("base", ""));
                Node node = node(dot.attributes(name));
                if (byId.put(node.id, node) != null)
                    throw new IllegalArgumentException("its number is that of another node");
                byName.put(name, node);
            } catch (IllegalArgumentException e) {
                throw RpmFormatException.atLine(
                        file.toString(),
                        dot.line(name).orElse(1),
                        "the node " + Syntax.quote(name) + " is malformed: " + e.getMessage());
            }
        }
        byId.values().forEach(graph::put);
        for (Edge<String> edge : dot.graph().edges())
            requireNonNull(byName.get(edge.from())).link(requireNonNull(byName.get(edge.to())));
        return graph;
    }

    private static Node node(Map<String, String> all) {
        UnaryOperator<String> text = key -> all.getOrDefault(key, "");
        NodeKind type = constant(NodeKind.values(), "type", text);
        int id = text.apply("number").matches("[0-9]{1,7}") ? Integer.parseInt(text.apply("number")) : -1;
        if (id < 0 || id > MAX_ID) throw new IllegalArgumentException("it needs a number from 0 to " + MAX_ID);
        String name = text.apply("name");
        if (name.isEmpty() == (type == NodeKind.RUN || type == NodeKind.REMOTE || type == NodeKind.PREBUILT))
            throw new IllegalArgumentException("only run, remote and prebuilt nodes have a name, and they must");
        Node node = new Node(
                id,
                type,
                constant(NodeStatus.values(), "state", text),
                name.isEmpty()
                        ? null
                        : Capability.of(
                                condition(name, text.apply("condition1")), condition(name, text.apply("condition2"))),
                new SourcePackage(
                        text.apply("srpm"),
                        text.apply("spec"),
                        text.apply("sourcedir"),
                        text.apply("arch"),
                        text.apply("checksum")),
                text.apply("goal"));
        node.repository = text.apply("repository");
        if (node.isJob() && node.source.fileName().isEmpty()) throw new IllegalArgumentException("it has no srpm");
        while (all.containsKey("rpm" + (node.rpms.size() + 1)))
            node.rpms.add(text.apply("rpm" + (node.rpms.size() + 1)));
        return node;
    }

    private static <E extends Enum<E>> E constant(E[] values, String key, UnaryOperator<String> text) {
        return Arrays.stream(values)
                .filter(value -> value.name().equalsIgnoreCase(text.apply(key)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "its " + key + " " + Syntax.quote(text.apply(key)) + " is unknown"));
    }

    private static Dependency condition(String name, String text) {
        if (text.isEmpty()) return Dependency.named(name);
        int space = text.indexOf(' ');
        Operator operator = Arrays.stream(Operator.values())
                .filter(candidate -> space > 0 && candidate.symbol().equals(text.substring(0, space)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("its condition " + Syntax.quote(text) + " is unknown"));
        return Dependency.of(name, operator, Evr.ofVersion(text.substring(space + 1)));
    }
}
