/** rpm's rules for files that several packages own. */
@NullMarked
package org.rpm4j.repo.internal.files;

import org.jspecify.annotations.NullMarked;
