/** Text decoding, glob matching and error message helpers. Not public API. */
@NullMarked
package org.rpm4j.internal.text;

import org.jspecify.annotations.NullMarked;
