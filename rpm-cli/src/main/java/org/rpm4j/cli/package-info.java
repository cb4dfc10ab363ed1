/** The {@code rpm4j} command: a thin shell over the library. It is not API. */
@NullMarked
package org.rpm4j.cli;

import org.jspecify.annotations.NullMarked;
