package org.rpm4j.scheduler.internal.graph;

import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.repo.Resolver;

/**
 * The packages that may replace a local one to break a loop of builds.
 *
 * @param isPrebuilt tests whether all binary packages of a build exist
 * @param upstream the repositories whose packages may be used, if any
 * @param anyVersion whether an upstream package may have another version
 * @param brokenBefore tests, for a build and the build that it depends on, whether an earlier run broke the loop at
 *     this edge. Such edges are broken first.
 */
public record LoopOptions(
        Predicate<Node> isPrebuilt,
        @Nullable Resolver upstream,
        boolean anyVersion,
        BiPredicate<Node, Node> brokenBefore) {}
