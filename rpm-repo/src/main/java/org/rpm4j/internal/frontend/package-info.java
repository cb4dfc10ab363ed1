/** Code shared by the command and the HTTP service. It uses the public API but is not part of it. */
@NullMarked
package org.rpm4j.internal.frontend;

import org.jspecify.annotations.NullMarked;
