/**
 * The dependency solver: selects the packages that satisfy a request, or explains why none can. Not public API.
 *
 * <p>The design follows libsolv. Each package is a Boolean variable that is true if the package is installed, and each
 * dependency becomes clauses over those variables. {@code Solver} is the entry point.
 *
 * <ol>
 *   <li>{@code Pool} gives each package an integer id, and {@code Providers} is its whatprovides index.
 *   <li>{@code Requests} turns the user's requests into job rules, and {@code Rules} lazily generates the package
 *       rules. Each rule is a {@code Clause}. {@code ClauseCompiler} converts dependencies to conjunctive normal form,
 *       and {@code Ranking} sorts the candidates by dnf's policy.
 *   <li>{@code Search} makes greedy decisions in that order. {@code InstallSet} holds the partial assignment and its
 *       trail, and runs unit propagation. {@code UninstallablePackages} prunes packages with a requirement that can
 *       never be provided.
 *   <li>Unlike libsolv, the search learns no clauses. If it fails, it is repeated with {@code SatOracle}, which uses
 *       the CDCL solver Sat4j to reject each decision that would make the request unsatisfiable.
 *   <li>{@code Search} then adds weak dependencies and minimizes the solution. If that contains a 32-bit package with a
 *       64-bit counterpart, the request is solved again with the infarch rules from {@code MultilibRules}.
 *   <li>The result is a {@code Solution}. For an unsatisfiable request, {@code Diagnosis} turns the violated clauses
 *       into {@code Failure}s, libsolv's problems, with details from {@code UnavailableReasons}.
 * </ol>
 */
@NullMarked
package org.rpm4j.repo.internal.solver;

import org.jspecify.annotations.NullMarked;
