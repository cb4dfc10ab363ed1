package org.rpm4j.scheduler;

import java.util.List;

/** The builds and requirements that a blocked job lacked directly. */
record Blockage(List<Job> builds, List<Capability> unresolved) {
    static final Blockage NONE = new Blockage(List.of(), List.of());

    boolean isEmpty() {
        return builds.isEmpty() && unresolved.isEmpty();
    }
}
