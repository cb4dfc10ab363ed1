package org.rpm4j.scheduler;

import java.util.List;
import org.rpm4j.graph.Cycle;
import org.rpm4j.scheduler.internal.graph.UnbrokenLoop;

/** A dependency loop among builds that could not be broken. Immutable. */
public final class BuildLoop {
    private final UnbrokenLoop loop;

    BuildLoop(UnbrokenLoop loop) {
        this.loop = loop;
    }

    /** Returns the file names of the source packages in the loop, sorted. */
    public List<String> sourceRpms() {
        return loop.sourceRpms();
    }

    /** Returns a shortest cycle, as the labels of its nodes. */
    public Cycle<String> cycle() {
        return loop.cycle();
    }

    /** Returns the file names of a few source packages whose existing binaries would break the whole loop, sorted. */
    public List<String> breakWithPrebuilt() {
        return loop.breakWithPrebuilt();
    }

    @Override
    public String toString() {
        return "loop: " + cycle() + "; prebuilt binaries of " + String.join(", ", breakWithPrebuilt())
                + " would break it";
    }
}
