package org.rpm4j.scheduler.internal.graph;

import java.util.List;
import org.rpm4j.graph.Cycle;

/**
 * A loop of builds that could not be broken.
 *
 * @param sourceRpms the file names of its source packages, sorted
 * @param cycle a shortest cycle, as labels
 * @param breakWithPrebuilt the source packages whose existing binaries would break the loop, sorted
 */
public record UnbrokenLoop(List<String> sourceRpms, Cycle<String> cycle, List<String> breakWithPrebuilt) {}
