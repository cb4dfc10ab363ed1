import org.jspecify.annotations.NullMarked;

/** Dependency graphs of any node type. Start at {@link org.rpm4j.graph.PkgGraph}. */
@NullMarked
module org.rpm4j.graph {
    requires static org.jspecify;

    exports org.rpm4j.graph;
    exports org.rpm4j.graph.format;
}
