/**
 * Formats package metadata like {@code rpm --query}. {@link org.rpm4j.query.QueryFormat} implements the
 * {@code --queryformat} language, and {@link org.rpm4j.query.QueryLayouts} has the predefined formats of options such
 * as {@code -i} and {@code --scripts}.
 *
 * <pre>{@code
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"))) {
 *     System.out.println(QueryFormat.parse("%{NAME} %{VERSION}").format(rpm));
 *     System.out.print(QueryLayouts.info().format(rpm));
 * }
 * }</pre>
 */
@NullMarked
package org.rpm4j.query;

import org.jspecify.annotations.NullMarked;
