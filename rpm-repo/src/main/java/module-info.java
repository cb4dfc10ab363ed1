import org.jspecify.annotations.NullMarked;

/** Relates packages to each other. */
@NullMarked
module org.rpm4j.repo {
    requires transitive org.rpm4j.core;
    requires transitive org.rpm4j.graph;
    requires static org.jspecify;

    exports org.rpm4j.repo;
}
