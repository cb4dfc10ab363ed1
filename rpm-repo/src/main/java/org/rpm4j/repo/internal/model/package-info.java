/** The internal data model of packages and repositories. Not public API. */
@NullMarked
package org.rpm4j.repo.internal.model;

import org.jspecify.annotations.NullMarked;
