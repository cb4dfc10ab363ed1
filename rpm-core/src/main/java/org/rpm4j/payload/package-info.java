/** The files inside a package: streamed, checked against the header, and extracted safely. */
@NullMarked
package org.rpm4j.payload;

import org.jspecify.annotations.NullMarked;
