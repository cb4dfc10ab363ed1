/** Example programs. Each class is self-contained and has a {@code main} method. */
@NullMarked
package org.rpm4j.examples;

import org.jspecify.annotations.NullMarked;
