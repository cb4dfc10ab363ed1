package org.rpm4j.scheduler.internal.buildroot;

import java.util.List;
import java.util.Set;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.scheduler.internal.graph.Node;

/**
 * What a job asks of its build root.
 *
 * @param bypassed the unfinished builds that the job does not wait for. Only those of their packages that exist are
 *     used.
 */
public record RootRequest(List<Dependency> requires, List<Dependency> conflicts, Set<Node> bypassed) {}
