package org.rpm4j.repo;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.rpm4j.graph.Cut;

/** A plan to build source packages in parallel waves. Immutable. */
public final class BuildOrder {
    private final Resolution dependencies;
    private final List<Cut<RpmPackage>> prebuilt;
    private final Resolution plan;
    private final List<List<RpmPackage>> waves;

    BuildOrder(Resolution dependencies) {
        this.dependencies = dependencies;
        this.prebuilt = dependencies.graph().cuts();
        Set<RpmPackage> cut = prebuilt.stream().map(Cut::node).collect(Collectors.toSet());
        this.plan = new Resolution(
                dependencies.roots(),
                dependencies.roots(),
                dependencies.links().stream()
                        .filter(link -> !cut.contains(link.to()))
                        .toList(),
                dependencies.problems(),
                false);
        this.waves = plan.graph().waves();
    }

    /** Returns the sources that can be built. Those of one wave can be built at once, after all earlier waves. */
    public List<List<RpmPackage>> waves() {
        return waves;
    }

    /** Returns the sources whose existing binaries break a loop, each with a cycle that shows why. They are still rebuilt, and so are in a wave too. */
    public List<Cut<RpmPackage>> prebuilt() {
        return prebuilt;
    }

    /** Returns a problem for each source that cannot be built, and so is in no wave. */
    public List<Problem> problems() {
        return dependencies.problems();
    }

    /** Returns the sources with an edge to each source whose binaries their builds install, before any loop is broken. */
    public Resolution dependencies() {
        return dependencies;
    }

    /** Returns {@link #dependencies()} without the edges to prebuilt sources: the acyclic graph behind the waves. */
    public Resolution plan() {
        return plan;
    }

    @Override
    public String toString() {
        return waves.toString();
    }
}
