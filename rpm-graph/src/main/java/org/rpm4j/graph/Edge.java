package org.rpm4j.graph;

/**
 * A directed edge of a {@link PkgGraph}: {@code from} depends on {@code to}.
 *
 * @param from the dependent node
 * @param to the dependency
 * @param strength decides which edges are broken first when a dependency cycle has to be ordered
 * @param <N> the type of the nodes
 */
public record Edge<N>(N from, N to, Strength strength) {
    @Override
    public String toString() {
        return from + " -> " + to;
    }
}
