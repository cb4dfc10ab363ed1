/** What the commands and the service share: the shapes and formats of answers. */
@NullMarked
package org.rpm4j.cli.answer;

import org.jspecify.annotations.NullMarked;
