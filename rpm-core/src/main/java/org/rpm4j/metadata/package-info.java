/**
 * A typed view of a package's metadata: descriptive fields, dependencies, files, scriptlets, signatures and the
 * changelog. Start at {@link org.rpm4j.metadata.RpmMetadata}, which {@code RpmFile} extends.
 *
 * <pre>{@code
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"))) {
 *     rpm.requires().forEach(System.out::println);
 *     for (FileInfo file : rpm.files()) {
 *         if (file.isConfig()) System.out.println(file.path());
 *     }
 * }
 * }</pre>
 */
@NullMarked
package org.rpm4j.metadata;

import org.jspecify.annotations.NullMarked;
