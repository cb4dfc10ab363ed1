/** Versions and package identities, ordered as rpm orders them. */
@NullMarked
package org.rpm4j.version;

import org.jspecify.annotations.NullMarked;
