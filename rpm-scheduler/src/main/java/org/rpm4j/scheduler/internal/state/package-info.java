/** The output directory, and the records of finished builds and tests. */
@NullMarked
package org.rpm4j.scheduler.internal.state;

import org.jspecify.annotations.NullMarked;
