import org.jspecify.annotations.NullMarked;

/**
 * Reads RPM package files in Java, without rpm installed: headers, metadata, dependencies, versions and payloads. Start
 * at {@link org.rpm4j.RpmFile}.
 */
@NullMarked
module org.rpm4j.core {
    requires com.github.luben.zstd_jni;
    requires org.apache.commons.compress;
    requires org.tukaani.xz;
    requires static org.jspecify;

    exports org.rpm4j;
    exports org.rpm4j.dependency;
    exports org.rpm4j.header;
    exports org.rpm4j.input;
    exports org.rpm4j.metadata;
    exports org.rpm4j.payload;
    exports org.rpm4j.query;
    exports org.rpm4j.version;
    exports org.rpm4j.internal.codec to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.internal.collect to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.internal.concurrent to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.internal.digest to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.internal.format to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.internal.http to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.internal.io to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
    exports org.rpm4j.internal.text to
            org.rpm4j.verify,
            org.rpm4j.repo,
            org.rpm4j.write,
            org.rpm4j.installed,
            org.rpm4j.image,
            org.rpm4j.scheduler;
}
