package org.rpm4j.scheduler.internal.format;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.format.DotGraph;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.version.Evr;

/**
 * Reads the graph.dot of the Azure Linux toolkit. It has a build node for each provide, which become one for each
 * source.
 */
final class ToolkitDot {
    static final String ATTRIBUTE = "NodeInBase64";

    /** In the order of the toolkit's numbers, which start at 1. */
    static final List<NodeStatus> STATES = List.of(
            NodeStatus.META,
            NodeStatus.BUILD,
            NodeStatus.UP_TO_DATE,
            NodeStatus.UNRESOLVED,
            NodeStatus.CACHED,
            NodeStatus.BUILD_ERROR,
            NodeStatus.DELTA);

    static final List<NodeKind> TYPES = List.of(
            NodeKind.BUILD,
            NodeKind.RUN,
            NodeKind.GOAL,
            NodeKind.REMOTE,
            NodeKind.META,
            NodeKind.PREBUILT,
            NodeKind.TEST);

    private final Graph graph = new Graph();

    private ToolkitDot() {}

    static Graph read(DotGraph dot, Path file) throws RpmFormatException {
        ToolkitDot reader = new ToolkitDot();
        reader.graph.base = file.toAbsolutePath().resolveSibling("");
        Map<String, Node> byName = new HashMap<>();
        for (String name : dot.graph().nodes()) {
            try {
                byName.put(
                        name,
                        reader.add(new GobReader(new GobReader(Base64.getDecoder()
                                        .decode(dot.attributes(name).getOrDefault(ATTRIBUTE, "")))
                                .readBytes())));
            } catch (IllegalArgumentException e) {
                throw RpmFormatException.atLine(
                        file.toString(),
                        dot.line(name).orElse(1),
                        "the node " + Syntax.quote(name) + " is malformed: " + e.getMessage());
            }
        }
        for (Edge<String> edge : dot.graph().edges())
            requireNonNull(byName.get(edge.from())).link(requireNonNull(byName.get(edge.to())));
        return reader.graph;
    }

    private Node add(GobReader gob) {
        List<String> version = gob.readBoolean() ? gob.readStrings(5) : Collections.nCopies(5, "");
        NodeStatus state = constant(STATES, gob.readInteger(), "state");
        NodeKind type = constant(TYPES, gob.readInteger(), "type");
        String srpm = present(gob.readString());
        String rpm = present(gob.readString());
        SourcePackage source = new SourcePackage(
                srpm, present(gob.readString()), present(gob.readString()), present(gob.readString()), "");
        String repository = present(gob.readString());
        String goal = gob.readString();
        boolean named = type == NodeKind.RUN || type == NodeKind.REMOTE || type == NodeKind.PREBUILT;
        boolean job = type == NodeKind.BUILD || type == NodeKind.TEST;
        if ((named && version.get(0).isEmpty()) || (job && source.fileName().isEmpty()))
            throw new IllegalArgumentException("it has no name or no source package");
        Node node =
                job ? (type == NodeKind.BUILD ? graph.index.builds : graph.index.tests).get(source.fileName()) : null;
        if (node == null)
            node = graph.add(
                    type,
                    state,
                    named
                            ? Capability.of(
                                    condition(version.get(0), version.get(2), version.get(1)),
                                    condition(version.get(0), version.get(4), version.get(3)))
                            : null,
                    source,
                    goal);
        if (!rpm.isEmpty() && type != NodeKind.TEST && !node.rpms.contains(rpm)) node.rpms.add(rpm);
        node.repository = repository;
        return node;
    }

    private static <E> E constant(List<E> values, long number, String what) {
        if (number < 1 || number > values.size())
            throw new IllegalArgumentException("its " + what + " " + number + " is unknown");
        return values.get((int) number - 1);
    }

    /** The toolkit writes words such as {@code <NO_SRPM_PATH>} for what is absent. */
    private static String present(String text) {
        return text.startsWith("<NO_") ? "" : text;
    }

    private static Dependency condition(String name, String symbol, String version) {
        if (version.isEmpty()) return Dependency.named(name);
        return Dependency.of(
                name,
                Operator.ofSymbol(symbol.isEmpty() ? "=" : symbol)
                        .orElseThrow(() ->
                                new IllegalArgumentException("its condition " + Syntax.quote(symbol) + " is unknown")),
                Evr.parse(version));
    }
}
