/**
 * Resource limits for untrusted input, and the exceptions that distinguish a malformed file, an exceeded limit, a
 * failed HTTP request and a problem with the JVM or machine. All four extend {@link java.io.IOException}.
 *
 * <pre>{@code
 * Limits limits = Limits.defaults().withHeaderBytes(8 << 20);
 * try (RpmFile rpm = RpmFile.open(Path.of("upload.rpm"), TagSelector.ALL, limits)) {
 *     System.out.println(rpm.nevra());
 * } catch (RpmLimitException e) {
 *     System.err.println("too large: " + e.reason());
 * } catch (RpmFormatException e) {
 *     System.err.println("malformed: " + e.reason());
 * }
 * }</pre>
 */
@NullMarked
package org.rpm4j.input;

import org.jspecify.annotations.NullMarked;
