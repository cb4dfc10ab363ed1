/** Sets of packages, and how they depend on each other. */
@NullMarked
package org.rpm4j.repo;

import org.jspecify.annotations.NullMarked;
