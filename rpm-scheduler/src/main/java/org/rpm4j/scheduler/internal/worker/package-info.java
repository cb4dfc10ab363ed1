/** Runs the agent, or simulates it. */
@NullMarked
package org.rpm4j.scheduler.internal.worker;

import org.jspecify.annotations.NullMarked;
