/**
 * Immutable dependency graphs of any node type, with algorithms for ordering, cycle detection and reachability. An edge
 * from A to B means that A depends on B. Start at {@link org.rpm4j.graph.PkgGraph}.
 *
 * <pre>{@code
 * PkgGraph<String> graph = PkgGraph.<String>builder().addEdge("app", "libc").build();
 * List<String> installOrder = graph.topologicalOrder(); // [libc, app]
 * }</pre>
 */
@NullMarked
package org.rpm4j.graph;

import org.jspecify.annotations.NullMarked;
