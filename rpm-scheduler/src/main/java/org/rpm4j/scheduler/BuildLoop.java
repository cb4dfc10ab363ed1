package org.rpm4j.scheduler;

import java.util.List;
import org.rpm4j.graph.Cycle;

/** A loop of builds that nothing could break. Immutable. */
public final class BuildLoop {
    private final List<String> sources;
    private final Cycle<String> cycle;
    private final List<String> prebuild;

    BuildLoop(List<String> sources, Cycle<String> cycle, List<String> prebuild) {
        this.sources = sources;
        this.cycle = cycle;
        this.prebuild = prebuild;
    }

    /** Returns the file names of the source packages in the loop, sorted. */
    public List<String> sourceRpms() {
        return sources;
    }

    /** Returns a shortest cycle, by the labels of its nodes. */
    public Cycle<String> cycle() {
        return cycle;
    }

    /** Returns the file names of a few source packages whose existing binaries would break the whole loop, sorted. */
    public List<String> breakWithPrebuilt() {
        return prebuild;
    }

    @Override
    public String toString() {
        return "loop: " + cycle + "; prebuilt binaries of " + String.join(", ", prebuild) + " would break it";
    }
}
