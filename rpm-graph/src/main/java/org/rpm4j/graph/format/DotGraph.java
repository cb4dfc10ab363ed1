package org.rpm4j.graph.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.rpm4j.graph.PkgGraph;

/**
 * A directed graph parsed from the DOT language, as written by {@link Rendering}, Graphviz or {@code rpmgraph}.
 * Subgraphs are flattened and ports are ignored. An edge's {@code strength} attribute, {@code weak} or
 * {@code prerequisite}, sets the strength of the edge. Immutable.
 */
public final class DotGraph {
    private final PkgGraph<String> graph;
    private final String title;
    private final Map<String, String> attributes;
    private final Map<String, DotParser.Attributes> nodes;
    private final Map<String, Map<String, DotParser.Attributes>> edges;
    private final Map<String, Long> lines;

    private DotGraph(DotParser parsed) {
        graph = parsed.graph.build();
        title = parsed.title;
        attributes = Collections.unmodifiableMap(parsed.graphAttributes);
        nodes = parsed.nodeAttributes;
        edges = parsed.edgeAttributes;
        lines = parsed.lines;
    }

    /**
     * Parses a DOT file encoded in UTF-8, or in UTF-16 with a byte-order mark.
     *
     * @throws DotFormatException if it is malformed or in another encoding
     */
    public static DotGraph read(Path file) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.mark(2);
            int mark = (in.read() << 8) | in.read();
            in.reset();
            return read(
                    new InputStreamReader(
                            in, (mark == 0xfeff || mark == 0xfffe ? StandardCharsets.UTF_16 : UTF_8).newDecoder()),
                    file.toString());
        }
    }

    /**
     * Parses DOT from a reader, which is read to its end and left open.
     *
     * @param name the file name to use in error messages
     * @throws DotFormatException if the text is malformed
     */
    public static DotGraph read(Reader in, String name) throws IOException {
        DotLexer lexer = new DotLexer(in, name);
        DotParser parser = new DotParser(lexer);
        try {
            parser.parse();
        } catch (CharacterCodingException e) {
            throw lexer.error("from here on, the text is not all UTF-8; save it as that");
        }
        return new DotGraph(parser);
    }

    /** Returns the graph, whose nodes are the DOT node names in order of first appearance. */
    public PkgGraph<String> graph() {
        return graph;
    }

    /** Returns the name that follows {@code digraph}, if there is one. */
    public Optional<String> title() {
        return title.isEmpty() ? Optional.empty() : Optional.of(title);
    }

    /** Returns the graph-level attributes. */
    public Map<String, String> attributes() {
        return attributes;
    }

    /** Returns a node's attributes, including inherited defaults, or an empty map if there is no such node. */
    public Map<String, String> attributes(String node) {
        return flatten(nodes.get(node));
    }

    /** Returns an edge's attributes, including inherited defaults, or an empty map if there is no such edge. */
    public Map<String, String> attributes(String from, String to) {
        return flatten(edges.getOrDefault(from, Map.of()).get(to));
    }

    /** Returns the line on which a node first appears, for your own error messages. */
    public OptionalLong line(String node) {
        Long line = lines.get(node);
        return line == null ? OptionalLong.empty() : OptionalLong.of(line);
    }

    private static Map<String, String> flatten(DotParser.@Nullable Attributes layered) {
        return layered == null ? Map.of() : layered.flatten();
    }
}
