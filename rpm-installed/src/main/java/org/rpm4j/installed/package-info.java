/**
 * Reads the rpm database of a host, a root directory or a container image, without rpm. It can list the installed
 * packages, verify their files and write a software bill of materials (SBOM). Start at
 * {@link org.rpm4j.installed.InstalledSystem}.
 *
 * <pre>{@code
 * try (InstalledSystem system = InstalledSystem.open(Path.of("/"))) {
 *     system.packages().forEach(rpm -> System.out.println(rpm.purl()));
 *     system.damaged().forEach(System.err::println);
 * }
 * }</pre>
 *
 * @since 1.1
 */
@NullMarked
package org.rpm4j.installed;

import org.jspecify.annotations.NullMarked;
