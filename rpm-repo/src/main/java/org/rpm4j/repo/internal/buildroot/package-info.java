/** What source packages declare about their builds. */
@NullMarked
package org.rpm4j.repo.internal.buildroot;

import org.jspecify.annotations.NullMarked;
