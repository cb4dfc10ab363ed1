/** The JSON writer of all modules. */
@NullMarked
package org.rpm4j.repo.internal.json;

import org.jspecify.annotations.NullMarked;
