/**
 * Compresses a payload in parallel. The output does not depend on the number of threads, except that zstd output
 * differs when there are no worker threads.
 */
@NullMarked
package org.rpm4j.write.internal.compress;

import org.jspecify.annotations.NullMarked;
