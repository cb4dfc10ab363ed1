/** The query format language of {@code rpm --queryformat}. */
@NullMarked
package org.rpm4j.query;

import org.jspecify.annotations.NullMarked;
