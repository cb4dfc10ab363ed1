/** Parses module metadata, selects the active streams and applies dnf's modular filtering. */
@NullMarked
package org.rpm4j.repo.internal.modules;

import org.jspecify.annotations.NullMarked;
