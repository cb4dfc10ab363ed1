package org.rpm4j.repo;

import java.util.List;
import org.rpm4j.graph.PkgGraph;

/** A set of packages with the edges between them and what could not be met. Immutable. */
public final class Resolution {
    private final List<RpmPackage> packages;
    private final PkgGraph<RpmPackage> graph;
    private final List<Link> links;
    private final List<Problem> problems;

    Resolution(PkgGraph<RpmPackage> graph, List<Link> links, List<Problem> problems) {
        this.packages = graph.order().nodes();
        this.graph = graph;
        this.links = List.copyOf(links);
        this.problems = List.copyOf(problems);
    }

    /** Returns the packages that were asked for. */
    public List<RpmPackage> roots() {
        return graph.nodes();
    }

    /** Returns the packages in install order. */
    public List<RpmPackage> packages() {
        return packages;
    }

    /** Returns the graph of the packages. */
    public PkgGraph<RpmPackage> graph() {
        return graph;
    }

    /** Returns the reasons for the graph's edges. */
    public List<Link> links() {
        return links;
    }

    /** Returns the requirements that cannot be met. */
    public List<Problem> problems() {
        return problems;
    }
}
