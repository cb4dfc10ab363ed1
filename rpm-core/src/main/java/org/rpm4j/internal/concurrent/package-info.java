/** Parallel execution and lazy initialisation. No thread outlives the call that started it. Not public API. */
@NullMarked
package org.rpm4j.internal.concurrent;

import org.jspecify.annotations.NullMarked;
