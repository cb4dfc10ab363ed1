/** Terminal output, argument parsing, and the options that several subcommands share. */
@NullMarked
package org.rpm4j.cli.common;

import org.jspecify.annotations.NullMarked;
