package org.rpm4j.scheduler.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.Operator;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.version.Evr;

/**
 * Writes a graph in the graph.dot format of the Azure Linux toolkit, which has a build node and a test node for each
 * provide.
 */
public final class ToolkitDotWriter {
    private static final int NODE_TYPE = 65;
    private static final int VERSION_TYPE = 67;
    private static final List<String> VERSION_FIELDS =
            List.of("Name", "Version", "Condition", "SVersion", "SCondition");

    private final Map<SourcePackage, List<Node>> runsBySource;
    private final Map<Copy, Integer> ids = new LinkedHashMap<>();

    /** A node of the toolkit's graph: one of this graph's nodes, with the name and version of {@code provide}. */
    private record Copy(Node node, Node provide) {}

    private ToolkitDotWriter(Graph graph) {
        runsBySource = graph.nodes(NodeKind.RUN).stream().collect(Collectors.groupingBy(run -> run.source));
        graph.nodes().forEach(node -> copies(node).forEach(copy -> ids.put(copy, ids.size())));
    }

    public static void write(Graph graph, Appendable out) throws IOException {
        new ToolkitDotWriter(graph).writeTo(out);
    }

    private List<Copy> copies(Node node) {
        return (node.isJob() ? runsBySource.getOrDefault(node.source, List.of(node)) : List.of(node))
                .stream().map(provide -> new Copy(node, provide)).toList();
    }

    private void writeTo(Appendable out) throws IOException {
        out.append("strict digraph dependency_graph {\n");
        for (Copy copy : ids.keySet())
            out.append(label(copy) + " [\n" + ToolkitDot.ATTRIBUTE + "=\""
                    + Base64.getEncoder().encodeToString(encode(copy)) + "\"\nSRPM=" + quote(srpm(copy.node()))
                    + "\nfillcolor=" + GraphDot.colour(copy.node()) + "\nstyle=filled\n];\n");
        for (Copy from : ids.keySet()) {
            for (Node needed : from.node().dependencies()) {
                Copy sameProvide = new Copy(needed, from.provide());
                out.append(label(from) + " -> "
                        + label(
                                ids.containsKey(sameProvide)
                                        ? sameProvide
                                        : copies(needed).get(0)) + ";\n");
            }
        }
        out.append("}\n");
    }

    private String label(Copy copy) {
        return quote(copy.provide().name() + "-" + copy.node().type + " (ID=" + ids.get(copy) + ")");
    }

    private static String quote(String text) {
        return '"' + text.replaceAll("[\\p{Cc}\"\\\\]", "?") + '"';
    }

    private static String srpm(Node node) {
        return orAbsent(node, node.source.srpm(), "<NO_SRPM_PATH>");
    }

    /**
     * The toolkit marks what a remote node lacks with a placeholder, and leaves the fields of goals and meta nodes
     * empty.
     */
    private static String orAbsent(Node node, String value, String placeholder) {
        return value.isEmpty() && node.type == NodeKind.REMOTE ? placeholder : value;
    }

    private static byte[] encode(Copy copy) {
        Node node = copy.node();
        Optional<Capability> capability = copy.provide()
                .constraint()
                .or(() -> node.isJob() ? Optional.of(Capability.of(Dependency.named(node.name()))) : Optional.empty());
        GobWriter fields = new GobWriter().writeBoolean(capability.isPresent());
        capability.ifPresent(known -> fields.defineStruct(VERSION_TYPE, "PackageVer", VERSION_FIELDS)
                .writeStruct(VERSION_TYPE, version(known)));
        fields.writeInteger(ToolkitDot.STATES.indexOf(node.state) + 1)
                .writeInteger(ToolkitDot.TYPES.indexOf(node.type) + 1)
                .writeString(srpm(node))
                .writeString(
                        orAbsent(node, copy.provide().rpms.stream().findFirst().orElse(""), "<NO_RPM_PATH>"))
                .writeString(orAbsent(node, node.source.spec(), "<NO_SPEC_PATH>"))
                .writeString(orAbsent(node, node.source.sourceDir(), "<NO_SOURCE_PATH>"))
                .writeString(orAbsent(node, node.source.arch(), "<NO_ARCHITECTURE>"))
                .writeString(orAbsent(node, node.repository, "<NO_REPO>"))
                .writeString(node.goalName)
                .writeBoolean(capability.filter(Capability::isImplicit).isPresent());
        return new GobWriter()
                .defineMarshaler(NODE_TYPE)
                .defineStruct(VERSION_TYPE, "PackageVer", VERSION_FIELDS)
                .writeMarshaled(NODE_TYPE, fields.toByteArray())
                .toByteArray();
    }

    private static List<String> version(Capability capability) {
        List<String> fields = new ArrayList<>(List.of(capability.name()));
        for (Dependency condition : capability.conditions()) {
            fields.add(condition.evr().map(Evr::toString).orElse(""));
            // To the toolkit, a version with no operator is an exact one.
            fields.add(condition
                    .operator()
                    .filter(operator -> operator != Operator.EQUAL)
                    .map(Operator::symbol)
                    .orElse(""));
        }
        return fields;
    }
}
