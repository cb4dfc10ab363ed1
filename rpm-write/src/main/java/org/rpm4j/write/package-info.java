/**
 * Builds and signs RPM packages without rpmbuild or gpg. {@link org.rpm4j.write.RpmBuilder} builds a package,
 * {@link org.rpm4j.write.NfpmManifest} configures a builder from an nfpm.yaml file, and
 * {@link org.rpm4j.write.RpmSigner} signs an existing package.
 *
 * <pre>{@code
 * Path file = RpmBuilder.of("demo", "1.4.0", "1")
 *         .summary("A demo")
 *         .license("MIT")
 *         .requires("bash >= 4")
 *         .addFile("/usr/bin/demo", Path.of("demo.sh"), f -> f.mode(0755))
 *         .writeTo(Path.of("target"));
 * }</pre>
 *
 * @since 1.1
 */
@NullMarked
package org.rpm4j.write;

import org.jspecify.annotations.NullMarked;
