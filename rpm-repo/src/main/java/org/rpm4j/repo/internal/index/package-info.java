/**
 * A binary index of a repository, which is cached and memory-mapped to avoid parsing the metadata again. Not public
 * API.
 */
@NullMarked
package org.rpm4j.repo.internal.index;

import org.jspecify.annotations.NullMarked;
