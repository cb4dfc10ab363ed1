/** The commands that read, verify, extract and write package files. */
@NullMarked
package org.rpm4j.cli.packages;

import org.jspecify.annotations.NullMarked;
