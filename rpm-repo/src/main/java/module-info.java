import org.jspecify.annotations.NullMarked;

/**
 * Reads and writes RPM repositories, resolves dependencies and downloads packages. Start at
 * {@link org.rpm4j.repo.Repository} and {@link org.rpm4j.repo.Resolver}.
 */
@NullMarked
module org.rpm4j.repo {
    requires transitive org.rpm4j.core;
    requires transitive org.rpm4j.graph;
    requires transitive org.rpm4j.verify;
    requires com.fasterxml.aalto;
    requires com.fasterxml.jackson.core;
    requires java.sql;
    requires java.xml;
    requires org.ow2.sat4j.core;
    requires org.snakeyaml.engine;
    requires static org.jspecify;

    exports org.rpm4j.repo;
    exports org.rpm4j.internal.buildroot to
            org.rpm4j.scheduler;
    exports org.rpm4j.repo.internal.buildroot to
            org.rpm4j.scheduler;
    exports org.rpm4j.repo.internal.json to
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.repo.internal.model to
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.repo.internal.files to
            org.rpm4j.image;
    exports org.rpm4j.repo.internal.sql to
            org.rpm4j.image;
}
