/**
 * Parses and compares package versions by rpm's rules. {@link org.rpm4j.version.Evr} is an epoch, version and release,
 * and {@link org.rpm4j.version.Nevra} adds the name and architecture.
 *
 * <pre>{@code
 * Nevra installed = Nevra.parse("openssl-1:3.0.1-5.el9.x86_64");
 * boolean outdated = installed.evr().isOlderThan(Evr.parse("1:3.0.7-1.el9")); // true
 * }</pre>
 */
@NullMarked
package org.rpm4j.version;

import org.jspecify.annotations.NullMarked;
