/** RPM format constants and conventions shared by several Java packages. Not public API. */
@NullMarked
package org.rpm4j.internal.format;

import org.jspecify.annotations.NullMarked;
