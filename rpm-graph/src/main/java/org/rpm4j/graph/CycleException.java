package org.rpm4j.graph;

/** Thrown when an operation that requires an acyclic graph finds a dependency cycle. */
public final class CycleException extends IllegalStateException {
    private static final long serialVersionUID = 1;
    private static final int SHOWN = 20;

    private final transient Cycle<?> cycle;

    CycleException(Cycle<?> cycle) {
        super("the graph has a cycle: "
                + (cycle.nodes().size() <= SHOWN
                        ? cycle
                        : cycle.nodes().size() + " nodes, from " + cycle.nodes().subList(0, SHOWN))
                + "; order() breaks cycles, and cycles() lists them");
        this.cycle = cycle;
    }

    /** Returns the cycle that was found. It is not serialised with the exception. */
    public Cycle<?> cycle() {
        return cycle;
    }
}
