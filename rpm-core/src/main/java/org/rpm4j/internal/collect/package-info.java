/** Collection helpers. Not public API. */
@NullMarked
package org.rpm4j.internal.collect;

import org.jspecify.annotations.NullMarked;
