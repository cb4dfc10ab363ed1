/** The file formats of build graphs and image configurations. */
@NullMarked
package org.rpm4j.scheduler.internal.format;

import org.jspecify.annotations.NullMarked;
