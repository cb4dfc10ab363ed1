import org.jspecify.annotations.NullMarked;

/** Verifies digests and OpenPGP signatures. Start at {@link org.rpm4j.verify.RpmVerifier}. */
@NullMarked
module org.rpm4j.verify {
    requires transitive org.rpm4j.core;
    requires org.bouncycastle.pg;
    requires org.bouncycastle.provider;
    requires static org.jspecify;

    exports org.rpm4j.verify;
}
