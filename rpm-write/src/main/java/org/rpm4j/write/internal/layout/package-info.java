/** Serialises the sections of a package file: the lead, the headers and the cpio archive. */
@NullMarked
package org.rpm4j.write.internal.layout;

import org.jspecify.annotations.NullMarked;
