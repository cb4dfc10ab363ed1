/** Compression format detection and codecs. Not public API. */
@NullMarked
package org.rpm4j.internal.codec;

import org.jspecify.annotations.NullMarked;
