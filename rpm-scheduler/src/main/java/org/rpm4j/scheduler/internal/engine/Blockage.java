package org.rpm4j.scheduler.internal.engine;

import java.util.List;
import org.rpm4j.scheduler.internal.graph.Capability;

/** The builds and requirements that a blocked job lacked directly. */
public record Blockage(List<Job> builds, List<Capability> unresolved) {
    public static final Blockage NONE = new Blockage(List.of(), List.of());

    boolean isEmpty() {
        return builds.isEmpty() && unresolved.isEmpty();
    }
}
