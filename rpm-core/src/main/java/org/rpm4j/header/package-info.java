/** The lead and the two headers of a package, read by typed tag or by number. */
@NullMarked
package org.rpm4j.header;

import org.jspecify.annotations.NullMarked;
