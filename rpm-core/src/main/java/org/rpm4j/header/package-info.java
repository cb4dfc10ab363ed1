/**
 * Low-level access to the lead, the signature header and the main header of a package. Read a value with a typed
 * {@link org.rpm4j.header.Tag}, or any entry by its number. A {@link org.rpm4j.header.TagSelector} restricts which tags
 * are read from the file.
 *
 * <pre>{@code
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"))) {
 *     Optional<String> compilerFlags = rpm.header().get(Tag.OPT_FLAGS);
 *     Optional<String> headerDigest = rpm.signatureHeader().get(SignatureTag.SHA256);
 *     Optional<HeaderEntry> byNumber = rpm.header().entry(1000);
 * }
 * }</pre>
 */
@NullMarked
package org.rpm4j.header;

import org.jspecify.annotations.NullMarked;
