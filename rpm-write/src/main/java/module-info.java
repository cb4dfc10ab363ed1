import org.jspecify.annotations.NullMarked;

/** Builds and signs packages. Start at {@link org.rpm4j.write.RpmBuilder}. */
@NullMarked
module org.rpm4j.write {
    requires transitive org.rpm4j.verify;
    requires org.bouncycastle.pg;
    requires org.bouncycastle.provider;
    requires org.snakeyaml.engine;
    requires org.tukaani.xz;
    requires static org.jspecify;

    exports org.rpm4j.write;
    exports org.rpm4j.write.internal.compress to
            org.rpm4j.image;
    exports org.rpm4j.write.internal.layout to
            org.rpm4j.image;
}
