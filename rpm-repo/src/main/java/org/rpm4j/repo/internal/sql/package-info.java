/** Runs SQL on SQLite files. Not public API. */
@NullMarked
package org.rpm4j.repo.internal.sql;

import org.jspecify.annotations.NullMarked;
