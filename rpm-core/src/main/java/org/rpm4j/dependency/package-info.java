/**
 * Parses and matches RPM dependencies. A {@link org.rpm4j.dependency.Dependency} is a name with an optional version
 * range, and an {@link org.rpm4j.dependency.Expression} is the syntax tree of a rich (boolean) dependency.
 *
 * <pre>{@code
 * Dependency required = Dependency.parse("glibc >= 2.28");
 * boolean satisfied = required.overlaps(Dependency.parse("glibc = 2.36-1")); // true
 * List<Expression> alternatives = Expression.parse("(curl or wget)").operands();
 * }</pre>
 */
@NullMarked
package org.rpm4j.dependency;

import org.jspecify.annotations.NullMarked;
