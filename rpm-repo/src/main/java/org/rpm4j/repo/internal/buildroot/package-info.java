/**
 * What source packages declare, and the resolution of their build roots. It is the only way in which rpm-scheduler uses
 * the solver.
 */
@NullMarked
package org.rpm4j.repo.internal.buildroot;

import org.jspecify.annotations.NullMarked;
