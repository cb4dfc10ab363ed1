/** Fetches the files of a repository from a directory or a server. This package is not public API. */
@NullMarked
package org.rpm4j.repo.internal.fetch;

import org.jspecify.annotations.NullMarked;
