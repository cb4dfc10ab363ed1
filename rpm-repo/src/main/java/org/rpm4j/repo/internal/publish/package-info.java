/** Generates rpm-md metadata for a directory of packages, as createrepo_c does. Not public API. */
@NullMarked
package org.rpm4j.repo.internal.publish;

import org.jspecify.annotations.NullMarked;
