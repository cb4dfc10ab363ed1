/**
 * Writes graphs as text trees, Graphviz DOT, Make rules and HTML with {@link org.rpm4j.graph.format.Rendering}, and
 * parses DOT with {@link org.rpm4j.graph.format.DotGraph}.
 *
 * <pre>{@code
 * PkgGraph<String> graph = PkgGraph.<String>builder().addEdge("app", "libc").build();
 * Rendering.of(graph).writeTree(System.out);
 * }</pre>
 */
@NullMarked
package org.rpm4j.graph.format;

import org.jspecify.annotations.NullMarked;
