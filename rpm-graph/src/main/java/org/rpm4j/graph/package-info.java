/** Immutable dependency graphs, in which an edge reads "needs", and their algorithms. */
@NullMarked
package org.rpm4j.graph;

import org.jspecify.annotations.NullMarked;
