/** The build graph and its algorithms. */
@NullMarked
package org.rpm4j.scheduler.internal.graph;

import org.jspecify.annotations.NullMarked;
