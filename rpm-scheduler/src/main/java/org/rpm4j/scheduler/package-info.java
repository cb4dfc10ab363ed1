/** The graph of what source packages need and make, and the scheduler that has a build agent work through it. */
@NullMarked
package org.rpm4j.scheduler;

import org.jspecify.annotations.NullMarked;
