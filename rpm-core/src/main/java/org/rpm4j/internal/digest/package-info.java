/** Hash algorithms and checksum verification. Not public API. */
@NullMarked
package org.rpm4j.internal.digest;

import org.jspecify.annotations.NullMarked;
