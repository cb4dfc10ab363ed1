import org.jspecify.annotations.NullMarked;

/** Reads what is installed on a system or in an image. Start at {@link org.rpm4j.installed.InstalledSystem}. */
@NullMarked
module org.rpm4j.installed {
    requires transitive org.rpm4j.repo;
    requires com.fasterxml.jackson.core;
    requires org.apache.commons.compress;
    requires static org.jspecify;

    exports org.rpm4j.installed;
    exports org.rpm4j.installed.internal.database to
            org.rpm4j.image;
    exports org.rpm4j.installed.internal.files to
            org.rpm4j.image;
}
