/** Opens packages: {@link org.rpm4j.RpmFile} for one, {@link org.rpm4j.RpmFolder} for many. */
@NullMarked
package org.rpm4j;

import org.jspecify.annotations.NullMarked;
