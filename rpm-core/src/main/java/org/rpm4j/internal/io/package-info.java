/** File and stream utilities, and formatting of I/O errors. Not public API. */
@NullMarked
package org.rpm4j.internal.io;

import org.jspecify.annotations.NullMarked;
