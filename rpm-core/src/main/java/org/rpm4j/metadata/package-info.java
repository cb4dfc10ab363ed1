/** What a header means: descriptive fields, dependencies, files, scripts and the changelog. */
@NullMarked
package org.rpm4j.metadata;

import org.jspecify.annotations.NullMarked;
