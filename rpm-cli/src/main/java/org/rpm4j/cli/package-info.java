/** The {@code rpm4j} command, a thin layer over the library. Its classes are not public API. */
@NullMarked
package org.rpm4j.cli;

import org.jspecify.annotations.NullMarked;
