package org.rpm4j.graph.format;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.graph.Strength;

/** Parses one DOT graph. Nested subgraphs use an explicit stack instead of recursion. */
final class DotParser {
    private static final int MAX_DEPTH = 64;
    /**
     * The number of edges allowed beyond one per input character. An arrow between two subgraphs creates many edges
     * from little text, so the total is limited.
     */
    private static final long EDGE_ALLOWANCE = 1_000_000;

    final PkgGraph.Builder<String> graph = PkgGraph.builder();
    final Map<String, String> graphAttributes = new LinkedHashMap<>();
    final Map<String, Attributes> nodeAttributes = new HashMap<>();
    final Map<String, Long> lines = new HashMap<>();
    /** Edge attributes, keyed by source node and then by target node. */
    final Map<String, Map<String, Attributes>> edgeAttributes = new HashMap<>();

    String title = "";

    private final DotLexer lexer;
    private final Deque<Scope> scopes = new ArrayDeque<>();
    private long edges;

    /**
     * A layer of attributes that overrides earlier layers. Layers are shared rather than copied, so defaults take no
     * memory per node.
     */
    static final class Attributes {
        private final Map<String, String> own;
        private final @Nullable Attributes below;
        /** The {@code strength} attribute, cached because it is read for every edge. */
        final String strength;

        Attributes(Map<String, String> own, @Nullable Attributes below) {
            this.own = own;
            this.below = below;
            this.strength = own.getOrDefault("strength", below == null ? "" : below.strength);
        }

        Attributes with(Map<String, String> more) {
            return more.isEmpty() ? this : new Attributes(more, this);
        }

        Map<String, String> flatten() {
            Map<String, String> all = new TreeMap<>();
            for (Attributes layer = this; layer != null; layer = layer.below) layer.own.forEach(all::putIfAbsent);
            return Collections.unmodifiableMap(all);
        }
    }

    /** The graph or a subgraph, and the statement that is being read in it. */
    private static final class Scope {
        Attributes nodeDefaults = new Attributes(Map.of(), null);
        Attributes edgeDefaults = nodeDefaults;
        final Set<String> members = new LinkedHashSet<>();
        final List<Collection<String>> chain = new ArrayList<>();
    }

    DotParser(DotLexer lexer) {
        this.lexer = lexer;
    }

    void parse() throws IOException {
        lexer.advance();
        if (lexer.isKeyword("strict")) lexer.advance();
        if (!lexer.isKeyword("digraph"))
            throw lexer.error(
                    lexer.isKeyword("graph")
                            ? "the graph is undirected, and dependencies need a digraph"
                            : "expected 'digraph'");
        lexer.advance();
        if (lexer.token == DotLexer.NAME) title = name();
        expect('{');
        scopes.push(new Scope());
        while (!scopes.isEmpty()) step(scopes.element());
        if (lexer.token != DotLexer.END) throw lexer.error("there is more after the graph's closing brace");
    }

    /** Reads the start of a statement, or the next operand of an edge statement. */
    private void step(Scope scope) throws IOException {
        boolean start = scope.chain.isEmpty();
        if (start && accept('}')) {
            scopes.pop();
            if (!scopes.isEmpty()) operand(scopes.element(), scope.members, false);
        } else if (lexer.token == '{' || lexer.isKeyword("subgraph")) {
            open(scope);
        } else if (start && (lexer.isKeyword("node") || lexer.isKeyword("edge") || lexer.isKeyword("graph"))) {
            defaults(scope, name().toLowerCase(Locale.ROOT));
        } else if (!start || !accept(';')) {
            long line = lexer.line;
            String name = name();
            if (start && accept('=')) {
                String value = name();
                if (scopes.size() == 1) graphAttributes.put(name, value);
                return;
            }
            List<String> listed = new ArrayList<>(List.of(declare(scope, name, line)));
            while (accept(',')) listed.add(declare(scope, name(), lexer.line));
            operand(scope, listed, true);
        }
    }

    private String declare(Scope scope, String name, long line) throws IOException {
        // A port affects only where an edge is drawn, so it is ignored.
        while (accept(':')) name();
        graph.addNode(name);
        nodeAttributes.putIfAbsent(name, scope.nodeDefaults);
        lines.putIfAbsent(name, line);
        return name;
    }

    private void open(Scope outer) throws IOException {
        if (lexer.token != '{') lexer.advance();
        if (lexer.token == DotLexer.NAME) name();
        expect('{');
        if (scopes.size() > MAX_DEPTH) throw lexer.error("subgraphs nest more than " + MAX_DEPTH + " deep");
        Scope inner = new Scope();
        inner.nodeDefaults = outer.nodeDefaults;
        inner.edgeDefaults = outer.edgeDefaults;
        scopes.push(inner);
    }

    private void defaults(Scope scope, String of) throws IOException {
        Map<String, String> given = attributes();
        if (of.equals("node")) scope.nodeDefaults = scope.nodeDefaults.with(given);
        if (of.equals("edge")) scope.edgeDefaults = scope.edgeDefaults.with(given);
        if (of.equals("graph") && scopes.size() == 1) graphAttributes.putAll(given);
    }

    /** Adds an operand to the current statement, and completes the statement unless an arrow follows. */
    private void operand(Scope scope, Collection<String> nodes, boolean named) throws IOException {
        if (scopes.size() > 1) scope.members.addAll(nodes);
        scope.chain.add(nodes);
        if (accept(DotLexer.ARROW)) return;
        Map<String, String> given = attributes();
        if (scope.chain.size() == 1 && named)
            nodes.forEach(node -> nodeAttributes.put(
                    node, requireNonNull(nodeAttributes.get(node)).with(given)));
        Attributes attributes = scope.edgeDefaults.with(given);
        for (int i = 1; i < scope.chain.size(); i++) link(scope.chain.get(i - 1), scope.chain.get(i), attributes);
        scope.chain.clear();
    }

    private void link(Collection<String> sources, Collection<String> targets, Attributes attributes)
            throws DotFormatException {
        edges += (long) sources.size() * targets.size();
        if (edges > EDGE_ALLOWANCE + lexer.consumed)
            throw lexer.error("arrows between subgraphs make " + edges + " edges, too many for so short a file");
        Strength strength = attributes.strength.equals("weak")
                ? Strength.WEAK
                : attributes.strength.equals("prerequisite") ? Strength.PREREQUISITE : Strength.NORMAL;
        for (String from : sources) {
            for (String to : targets) {
                graph.addEdge(from, to, strength);
                if (attributes.below != null)
                    edgeAttributes.computeIfAbsent(from, key -> new HashMap<>()).put(to, attributes);
            }
        }
    }

    private Map<String, String> attributes() throws IOException {
        Map<String, String> given = new HashMap<>();
        while (accept('[')) {
            while (!accept(']')) {
                String key = name();
                given.put(key, accept('=') ? name() : "true");
                if (!accept(',')) accept(';');
            }
        }
        return given;
    }

    private String name() throws IOException {
        String name = lexer.name;
        if (!accept(DotLexer.NAME)) throw unexpected("a name");
        return name;
    }

    private boolean accept(int token) throws IOException {
        boolean found = lexer.token == token;
        if (found) lexer.advance();
        return found;
    }

    private void expect(char token) throws IOException {
        if (!accept(token)) throw unexpected("'" + token + "'");
    }

    private DotFormatException unexpected(String wanted) {
        return lexer.error("expected " + wanted
                + switch (lexer.token) {
                    case DotLexer.END -> ", but the file is truncated";
                    case DotLexer.NAME -> ", not a name";
                    case DotLexer.ARROW -> ", not ->";
                    default -> ", not '" + (char) lexer.token + "'";
                });
    }
}
