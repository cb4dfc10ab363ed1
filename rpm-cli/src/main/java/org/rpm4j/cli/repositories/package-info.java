/** The commands that query, download from and publish repositories. */
@NullMarked
package org.rpm4j.cli.repositories;

import org.jspecify.annotations.NullMarked;
