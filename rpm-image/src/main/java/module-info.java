import org.jspecify.annotations.NullMarked;

/** Builds container images from packages. Start at {@link org.rpm4j.image.Image}. */
@NullMarked
module org.rpm4j.image {
    requires transitive org.rpm4j.installed;
    requires com.fasterxml.jackson.core;
    requires java.sql;
    requires org.apache.commons.compress;
    requires org.rpm4j.write;
    requires static org.jspecify;

    exports org.rpm4j.image;
}
