/**
 * Builds source packages in dependency order. A {@link org.rpm4j.scheduler.BuildGraph} holds their dependencies, a
 * {@link org.rpm4j.scheduler.Scheduler} decides what to build and when, and a {@link org.rpm4j.scheduler.BuildAgent}
 * runs each build, for example with rpmbuild or mock.
 *
 * <pre>{@code
 * BuildGraph graph = BuildGraph.ofSources(List.of(Repository.open(Path.of("SRPMS"))));
 * BuildReport plan = Scheduler.builder(Path.of("out")).build().dryRun(graph);
 * for (JobStatus build : plan.builds()) System.out.println(build.sourceRpm());
 * }</pre>
 */
@NullMarked
package org.rpm4j.scheduler;

import org.jspecify.annotations.NullMarked;
