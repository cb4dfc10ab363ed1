/** What the command and the HTTP service share. It is built on the public API, and is not part of it. */
@NullMarked
package org.rpm4j.internal.frontend;

import org.jspecify.annotations.NullMarked;
