package org.rpm4j.scheduler.internal.engine;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.buildroot.BuildRoot;
import org.rpm4j.scheduler.internal.buildroot.BuildRootResolver;
import org.rpm4j.scheduler.internal.graph.Graph;
import org.rpm4j.scheduler.internal.graph.LoopOptions;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.UnbrokenLoop;
import org.rpm4j.scheduler.internal.state.Inventory;

/** Decides which builds of a loop do not wait for which others. */
final class BuildLoops {
    private final BuildRootResolver roots;
    private final WaitPolicy policy;
    private final Settings settings;

    /** The builds of each loop, declared or found. */
    final List<Set<Job>> members = new ArrayList<>();

    /** The builds that must run a second time, to bootstrap their loop. */
    final Set<Job> toBootstrap = new HashSet<>();

    /** The declared loops that nothing can break. */
    List<UnbrokenLoop> unbroken = List.of();

    BuildLoops(BuildRootResolver roots, WaitPolicy policy, Settings settings) {
        this.roots = roots;
        this.policy = policy;
        this.settings = settings;
    }

    /** Cuts the loops that the graph declares, with as few stand-ins as can be found. */
    void cutDeclared(Graph graph, Inventory inventory, Function<Node, Job> jobs) {
        List<List<Node>> loops = graph.toPkgGraph().components().stream()
                .filter(Component::isLoop)
                .map(Component::nodes)
                .toList();
        int firstNew = graph.capacity();
        // Breaking a loop where it was broken before keeps a finished build from looking out of date.
        LoopOptions fixes = new LoopOptions(
                inventory::hasAll,
                settings.upstreamForLoops || settings.anyVersionForLoops ? settings.upstream : null,
                settings.anyVersionForLoops,
                (build, needed) ->
                        jobs.apply(build).sequence > 0 && jobs.apply(build).sequence <= jobs.apply(needed).sequence);
        unbroken = loops.isEmpty() ? List.of() : graph.makeAcyclic(fixes);
        for (List<Node> loop : loops) {
            List<Node> builds =
                    loop.stream().filter(node -> node.type == NodeKind.BUILD).toList();
            Set<Node> inside = new HashSet<>(loop);
            members.add(builds.stream().map(jobs).collect(Collectors.toSet()));
            for (Node build : builds) {
                if (build.needs.stream()
                        .noneMatch(node -> node.type == NodeKind.PREBUILT
                                || (node.type == NodeKind.REMOTE && node.state == NodeStatus.CACHED))) continue;
                Set<Node> before = reachable(build, node -> inside.contains(node) || node.id >= firstNew);
                builds.stream()
                        .filter(other -> !before.contains(other))
                        .map(jobs)
                        .filter(other -> mayStandIn(other, inventory))
                        .forEach(jobs.apply(build).waits.bypassed::add);
            }
        }
    }

    private boolean mayStandIn(Job build, Inventory inventory) {
        return settings.upstreamForLoops || settings.anyVersionForLoops || inventory.hasAll(build.node);
    }

    private static Set<Node> reachable(Node from, Predicate<Node> within) {
        Set<Node> seen = new HashSet<>();
        for (Deque<Node> queue = new ArrayDeque<>(List.of(from)); !queue.isEmpty(); ) {
            for (Node next : queue.remove().needs) {
                if (within.test(next) && seen.add(next)) queue.add(next);
            }
        }
        return seen;
    }

    /** Frees one job in each loop of waiting jobs that waits for nothing else, and returns those jobs. */
    List<Job> cutFound(List<Job> waiting) throws IOException {
        List<Job> freed = new ArrayList<>();
        for (Component<Job> component :
                PkgGraph.of(waiting, job -> job.waits.builds).components()) {
            Set<Job> loop = new HashSet<>(component.nodes());
            if (!component.isLoop() || !loop.stream().allMatch(job -> loop.containsAll(job.waits.builds))) continue;
            // The one that went first before goes first again.
            for (Job job : loop.stream()
                    .sorted(Comparator.comparingLong((Job job) -> job.sequence).thenComparingInt(job -> job.node.id))
                    .toList()) {
                if (!skip(job)) continue;
                members.add(loop);
                freed.add(job);
                break;
            }
        }
        return freed;
    }

    private boolean skip(Job job) throws IOException {
        Set<Job> before = Set.copyOf(job.waits.bypassed);
        // A declared package may be replaced by upstream's only if the caller allows that.
        boolean replaces = job.root.members().stream()
                .anyMatch(member -> member.candidate().location().isEmpty()
                        && !Collections.disjoint(policy.suppliers(member.candidate()), job.waits.builds)
                        && member.candidate().build() != null);
        boolean known = job.waits.builds.stream()
                .allMatch(build -> job.root.members().stream()
                        .anyMatch(member -> policy.suppliers(member.candidate()).contains(build)));
        if (!job.waits.bypassed.addAll(job.waits.builds)) return false;
        BuildRoot root = roots.resolve(job.node, job.requirements(), job.unfinishedBypassed());
        boolean upstream = root.members().stream()
                .anyMatch(member -> member.candidate().build() == null
                        && !Collections.disjoint(policy.suppliers(member.candidate()), job.waits.builds));
        if (root.conflict().isEmpty()
                && (known || root.missing().isEmpty() || settings.assumeAvailable)
                && (!replaces || !upstream || settings.upstreamForLoops || settings.anyVersionForLoops)) return true;
        job.waits.bypassed.retainAll(before);
        return false;
    }
}
