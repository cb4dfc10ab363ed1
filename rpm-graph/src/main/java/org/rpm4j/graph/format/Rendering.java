package org.rpm4j.graph.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rpm4j.graph.Edge;
import org.rpm4j.graph.PkgGraph;

/**
 * Writes a graph as a text tree, DOT, Make rules or HTML, with labels that the caller supplies.
 *
 * <pre>{@code
 * PkgGraph<String> graph = PkgGraph.<String>builder().addEdge("app", "libc").build();
 * Rendering.of(graph).title("app").edgeLabel(edge -> "Requires").writeDot(System.out);
 * }</pre>
 *
 * <p>Each setter modifies this object and returns it. Text from the caller's functions is escaped in every format, so
 * it is never interpreted as markup. The same settings always give the same output. Not thread-safe.
 *
 * @param <N> the type of the nodes
 */
public final class Rendering<N> {
    final PkgGraph<N> graph;
    String title = "Dependencies";
    List<N> roots = List.of();
    boolean reverse;
    Map<String, String> graphDetails = Map.of();
    Function<? super N, String> label = String::valueOf;
    Function<? super N, String> kind = node -> "";
    Function<? super N, Map<String, String>> details = node -> Map.of();
    Function<? super Edge<N>, String> edgeLabel = edge -> "";
    Function<? super Edge<N>, String> edgeKind = edge -> "";
    Function<? super N, List<String>> problems = node -> List.of();
    List<String> generalProblems = List.of();

    private Rendering(PkgGraph<N> graph) {
        this.graph = graph;
    }

    /** Creates a rendering in which each node is labelled with its {@code toString()}. */
    public static <N> Rendering<N> of(PkgGraph<N> graph) {
        requireNonNull(graph);
        return new Rendering<>(graph);
    }

    /** Sets the title of the HTML page and the name of the DOT graph. The default is {@code Dependencies}. */
    public Rendering<N> title(String title) {
        requireNonNull(title);
        this.title = title;
        return this;
    }

    /**
     * Sets the nodes at which trees start. Further roots are chosen automatically for nodes that are not reachable from
     * these. By default all roots are chosen automatically.
     */
    public Rendering<N> roots(Collection<? extends N> roots) {
        this.roots = List.copyOf(roots);
        return this;
    }

    /**
     * Sets whether the children of a node in a tree are its dependents instead of its dependencies. The default is
     * false.
     */
    public Rendering<N> reverse(boolean reverse) {
        this.reverse = reverse;
        return this;
    }

    /**
     * Sets the function that labels each node. In formats that need unique names, duplicate labels get a numeric
     * suffix.
     */
    public Rendering<N> label(Function<? super N, String> label) {
        requireNonNull(label);
        this.label = label;
        return this;
    }

    /**
     * Sets the function that gives each node's kind: a category name by which the DOT and HTML output distinguish
     * nodes.
     */
    public Rendering<N> kind(Function<? super N, String> kind) {
        requireNonNull(kind);
        this.kind = kind;
        return this;
    }

    /**
     * Sets the function that gives each node's details, which are written in the map's iteration order. They appear as
     * a table in HTML and as attributes in DOT, where {@code fillcolor} sets the node's colour.
     */
    public Rendering<N> details(Function<? super N, Map<String, String>> details) {
        requireNonNull(details);
        this.details = details;
        return this;
    }

    /** Sets the graph-level attributes of the DOT output. */
    public Rendering<N> graphDetails(Map<String, String> details) {
        requireNonNull(details);
        this.graphDetails = new LinkedHashMap<>(details);
        return this;
    }

    /** Sets the function that labels each edge, for example with the requirement that caused it. */
    public Rendering<N> edgeLabel(Function<? super Edge<N>, String> label) {
        requireNonNull(label);
        this.edgeLabel = label;
        return this;
    }

    /**
     * Sets the function that gives each edge's kind: a category name by which the DOT and HTML output distinguish
     * edges.
     */
    public Rendering<N> edgeKind(Function<? super Edge<N>, String> kind) {
        requireNonNull(kind);
        this.edgeKind = kind;
        return this;
    }

    /**
     * Sets the problems to report, such as unmet requirements. Nodes that have problems are marked in the tree, DOT and
     * HTML output.
     *
     * @param ofNode returns the problems of one node
     * @param general problems that belong to no node, which only the HTML output shows
     */
    public Rendering<N> problems(Function<? super N, List<String>> ofNode, List<String> general) {
        requireNonNull(ofNode);
        this.problems = ofNode;
        this.generalProblems = List.copyOf(general);
        return this;
    }

    /**
     * Writes an indented tree with one line for each root and edge. A node is expanded only once, where it is nearest
     * to a root. Elsewhere it is marked {@code (loop)} if the edge to it lies on a dependency cycle, and otherwise
     * {@code (*)}.
     */
    public void writeTree(Appendable out) throws IOException {
        TreeWriter.write(new RenderModel<>(this), out);
    }

    /**
     * Writes DOT for Graphviz, with dependency cycles in red and a line style for each kind of edge. {@link DotGraph}
     * can parse the output.
     */
    public void writeDot(Appendable out) throws IOException {
        DotWriter.write(new RenderModel<>(this), out);
    }

    /**
     * Writes rules for GNU Make, without the edges that {@link PkgGraph#order()} breaks. Each rule runs
     * {@code $(ACTION)} with the node's label as one argument; by default that prints it.
     */
    public void writeMake(Appendable out) throws IOException {
        MakeWriter.write(new RenderModel<>(this), out);
    }

    /** Writes the node labels, one per line, dependencies first. */
    public void writeSequence(Appendable out) throws IOException {
        for (N node : graph.order().nodes())
            out.append(Escapes.oneLine(label.apply(node))).append('\n');
    }

    /**
     * Writes a self-contained HTML page that loads no other resources. The output is ASCII, so any ASCII-compatible
     * encoding works. Append {@code #label} to the page's URL to link to the node with that label.
     */
    public void writeHtml(Appendable out) throws IOException {
        HtmlWriter.write(new RenderModel<>(this), out);
    }
}
