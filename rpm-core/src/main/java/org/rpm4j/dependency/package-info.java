/** Dependencies: names, version ranges and rich expressions. */
@NullMarked
package org.rpm4j.dependency;

import org.jspecify.annotations.NullMarked;
