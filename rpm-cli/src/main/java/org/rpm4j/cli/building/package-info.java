/** The commands that build source packages, locally or in the Open Build Service. */
@NullMarked
package org.rpm4j.cli.building;

import org.jspecify.annotations.NullMarked;
