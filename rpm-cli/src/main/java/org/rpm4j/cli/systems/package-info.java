/** The commands that describe an installed system or an image. */
@NullMarked
package org.rpm4j.cli.systems;

import org.jspecify.annotations.NullMarked;
