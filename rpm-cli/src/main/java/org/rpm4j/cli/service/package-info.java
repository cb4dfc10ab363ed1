/** The command that runs the HTTP service. */
@NullMarked
package org.rpm4j.cli.service;

import org.jspecify.annotations.NullMarked;
