/** Parsing support for nfpm.yaml files: YAML mappings and source globs. */
@NullMarked
package org.rpm4j.write.internal.nfpm;

import org.jspecify.annotations.NullMarked;
