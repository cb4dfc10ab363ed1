/** Plumbing that the modules of rpm4j share. It is not API, and may change in any release. */
@NullMarked
package org.rpm4j.internal;

import org.jspecify.annotations.NullMarked;
