/**
 * The implementation of the scheduler. Each subpackage uses only those listed before it: graph, format, state,
 * buildroot, worker, engine.
 */
@NullMarked
package org.rpm4j.scheduler.internal;

import org.jspecify.annotations.NullMarked;
