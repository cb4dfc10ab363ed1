/** The limits put on untrusted input, and the errors for input that is refused. */
@NullMarked
package org.rpm4j.input;

import org.jspecify.annotations.NullMarked;
