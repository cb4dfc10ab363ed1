/** Downloads package files, and reads and writes the lock files that list them. */
@NullMarked
package org.rpm4j.repo.internal.download;

import org.jspecify.annotations.NullMarked;
