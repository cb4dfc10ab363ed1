/**
 * Compresses a payload in parallel. The bytes do not depend on the number of threads, except that zstd gives others
 * with no worker thread.
 */
@NullMarked
package org.rpm4j.write.internal.compress;

import org.jspecify.annotations.NullMarked;
