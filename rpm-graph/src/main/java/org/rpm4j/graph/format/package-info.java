/** Writes graphs as trees, DOT, Make rules and web pages, and reads DOT back. */
@NullMarked
package org.rpm4j.graph.format;

import org.jspecify.annotations.NullMarked;
