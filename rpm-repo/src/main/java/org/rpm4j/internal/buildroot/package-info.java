/** Resolves build roots. It is the only way in which rpm-scheduler uses the solver. */
@NullMarked
package org.rpm4j.internal.buildroot;

import org.jspecify.annotations.NullMarked;
