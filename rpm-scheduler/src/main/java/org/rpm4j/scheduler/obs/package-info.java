/**
 * A client for the Open Build Service (OBS), which monitors a project's builds and branches a package with its reverse
 * dependencies. Start at {@link org.rpm4j.scheduler.obs.ObsServer}.
 *
 * <pre>{@code
 * ObsResults results = ObsServer.fromOsc().results("home:alice");
 * System.out.println(results.summary());
 * }</pre>
 *
 * @since 1.1
 */
@NullMarked
package org.rpm4j.scheduler.obs;

import org.jspecify.annotations.NullMarked;
