/** Access to a system's files, in a directory or in the layers of a container image. */
@NullMarked
package org.rpm4j.installed.internal.files;

import org.jspecify.annotations.NullMarked;
