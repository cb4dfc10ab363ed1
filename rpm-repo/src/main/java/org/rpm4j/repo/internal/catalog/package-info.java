/** The SQLite schema of a catalog, and the code that imports and loads repositories. Not public API. */
@NullMarked
package org.rpm4j.repo.internal.catalog;

import org.jspecify.annotations.NullMarked;
