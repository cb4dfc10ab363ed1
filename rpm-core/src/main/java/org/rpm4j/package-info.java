/**
 * The entry points for reading RPM packages. {@link org.rpm4j.RpmFile} opens one package, {@link org.rpm4j.RpmFolder}
 * scans a directory of packages in parallel, and {@link org.rpm4j.RpmExtractor} extracts packages into a directory.
 *
 * <pre>{@code
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"))) {
 *     System.out.println(rpm.nevra() + " has " + rpm.files().size() + " files");
 * }
 * }</pre>
 */
@NullMarked
package org.rpm4j;

import org.jspecify.annotations.NullMarked;
