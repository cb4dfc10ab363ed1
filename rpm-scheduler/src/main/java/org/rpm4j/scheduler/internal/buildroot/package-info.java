/** Chooses the packages of each build root. No other package of the scheduler uses the solver. */
@NullMarked
package org.rpm4j.scheduler.internal.buildroot;

import org.jspecify.annotations.NullMarked;
