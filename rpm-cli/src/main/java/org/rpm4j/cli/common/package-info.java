/** The terminal, and the options that several families of commands share. */
@NullMarked
package org.rpm4j.cli.common;

import org.jspecify.annotations.NullMarked;
