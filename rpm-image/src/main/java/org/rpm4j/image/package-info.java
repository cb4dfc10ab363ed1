/**
 * Builds container images and root file systems from packages.
 *
 * <pre>{@code
 * Image.builder().install(Downloads.ofLock(Path.of("rpms.lock"))).tag("demo:1").writeTo(Path.of("demo.tar"));
 * }</pre>
 *
 * @since 1.2
 */
@NullMarked
package org.rpm4j.image;

import org.jspecify.annotations.NullMarked;
