/** Reads repository metadata in the rpm-md formats, and directories of packages. Not public API. */
@NullMarked
package org.rpm4j.repo.internal.rpmmd;

import org.jspecify.annotations.NullMarked;
