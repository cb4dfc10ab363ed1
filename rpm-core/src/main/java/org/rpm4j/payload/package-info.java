/**
 * Reads and extracts the files inside a package. Contents are streamed and checked against the header, and extraction
 * never writes outside the target directory. Start at {@link org.rpm4j.payload.Payload}.
 *
 * <pre>{@code
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"));
 *         Payload payload = rpm.payload()) {
 *     Extraction result = payload.extractTo(Path.of("out"));
 *     result.skipped().forEach(System.err::println);
 * }
 * }</pre>
 */
@NullMarked
package org.rpm4j.payload;

import org.jspecify.annotations.NullMarked;
