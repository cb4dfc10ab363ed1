import org.jspecify.annotations.NullMarked;

/** Short example programs that use rpm4j. */
@NullMarked
module org.rpm4j.examples {
    requires org.rpm4j.repo;
    requires org.rpm4j.installed;
    requires org.rpm4j.verify;
    requires static org.jspecify;
}
