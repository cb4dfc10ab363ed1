/**
 * Loads RPM repositories and resolves dependencies among their packages by dnf's rules.
 *
 * <pre>{@code
 * Repository repository = Repository.open(Path.of("repo"));
 * Resolution result = Resolver.of(List.of(repository)).install("nodejs");
 * result.problems().forEach(System.err::println);
 * if (result.isComplete()) Downloads.of(result).saveTo(Path.of("rpms"));
 * }</pre>
 *
 * <ul>
 *   <li>{@link Repository} loads one repository, and {@link DnfConfig} loads those that .repo files configure.
 *   <li>{@link Resolver} computes install sets, reverse dependencies and build orders.
 *   <li>{@link InstallOrder} orders a set of packages that is already chosen.
 *   <li>{@link Downloads} downloads packages, and reads and writes lock files.
 *   <li>{@link Advisories} matches updateinfo against installed packages.
 *   <li>{@link Repodata} writes repository metadata, like createrepo_c.
 *   <li>{@link Catalog} stores imported repositories in an SQLite file.
 * </ul>
 */
@NullMarked
package org.rpm4j.repo;

import org.jspecify.annotations.NullMarked;
