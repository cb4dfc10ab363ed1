/** Decides which job runs when. */
@NullMarked
package org.rpm4j.scheduler.internal.engine;

import org.jspecify.annotations.NullMarked;
