/** Checks that a package is whole, and that a trusted key signed it. */
@NullMarked
package org.rpm4j.verify;

import org.jspecify.annotations.NullMarked;
