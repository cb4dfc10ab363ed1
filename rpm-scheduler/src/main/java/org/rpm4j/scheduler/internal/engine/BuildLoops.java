package org.rpm4j.scheduler.internal.engine;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.graph.Component;
import org.rpm4j.graph.Cut;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.buildroot.BuildRoot;
import org.rpm4j.scheduler.internal.buildroot.BuildRootResolver;
import org.rpm4j.scheduler.internal.buildroot.CandidatePackage;
import org.rpm4j.scheduler.internal.graph.Capability;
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
    private final BuildRootCheck check;
    private final WaitPolicy policy;
    private final Settings settings;

    /** The builds of each loop, declared or found. */
    final List<Set<Job>> members = new ArrayList<>();

    /** The builds that must run a second time, to bootstrap their loop. */
    final Set<Job> toBootstrap = new HashSet<>();

    /** The declared loops that nothing can break. */
    List<UnbrokenLoop> unbroken = List.of();

    /** The loops among the build roots that the last call of {@link #cutFound} could not break. */
    private final List<UnbrokenLoop> unbrokenFound = new ArrayList<>();

    BuildLoops(BuildRootResolver roots, BuildRootCheck check, WaitPolicy policy, Settings settings) {
        this.roots = roots;
        this.check = check;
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
        unbrokenFound.clear();
        for (Component<Job> component :
                PkgGraph.of(waiting, job -> job.waits.builds).components()) {
            Set<Job> loop = new HashSet<>(component.nodes());
            if (!component.isLoop() || !loop.stream().allMatch(job -> loop.containsAll(job.waits.builds))) continue;
            // The job that went first in an earlier run goes first again.
            List<Job> order = loop.stream()
                    .sorted(Comparator.comparingLong((Job job) -> job.sequence).thenComparingInt(job -> job.node.id))
                    .toList();
            Optional<Job> first = bypassAny(order);
            first.ifPresent(freed::add);
            if (first.isPresent()) members.add(loop);
            else unbrokenFound.add(describe(order));
        }
        return freed;
    }

    private Optional<Job> bypassAny(List<Job> loop) throws IOException {
        for (Job job : loop) {
            if (bypass(job)) return Optional.of(job);
        }
        return Optional.empty();
    }

    private static UnbrokenLoop describe(List<Job> loop) {
        PkgGraph<String> graph = PkgGraph.of(loop, job -> job.waits.builds).map(job -> job.source);
        return new UnbrokenLoop(
                graph.nodes().stream().sorted().toList(),
                graph.findCycle().orElseThrow(),
                graph.cuts().stream().map(Cut::node).sorted().toList());
    }

    /** Returns the loops that remain, each once. */
    List<UnbrokenLoop> remaining() {
        return Stream.concat(
                        unbroken.stream(),
                        unbrokenFound.stream()
                                .filter(found -> unbroken.stream()
                                        .allMatch(declared ->
                                                Collections.disjoint(declared.sourceRpms(), found.sourceRpms()))))
                .toList();
    }

    /**
     * Stops a job from waiting for the rest of its loop, if it then has a root that the options allow. Returns whether
     * it did.
     */
    private boolean bypass(Job job) throws IOException {
        Set<Job> before = Set.copyOf(job.waits.bypassed);
        boolean suppliersKnown = job.waits.builds.stream()
                .allMatch(build -> job.root
                        .packages()
                        .anyMatch(member -> policy.suppliers(member).contains(build)));
        if (!job.waits.bypassed.addAll(job.waits.builds)) return false;
        BuildRoot root = roots.resolve(job.node, job.rootRequest());
        if (root.conflict().isEmpty()
                && (suppliersKnown || root.missing().isEmpty() || settings.assumeAvailable)
                && (settings.upstreamForLoops || settings.anyVersionForLoops || !replacesDeclaredPackage(job, root))
                && check.findWrongVersionForLoop(job, root).isEmpty()) return true;
        job.waits.bypassed.retainAll(before);
        return false;
    }

    /**
     * Returns whether a new root takes from upstream what the sources declare that the job needs from the loop, apart
     * from base packages.
     */
    private boolean replacesDeclaredPackage(Job job, BuildRoot root) throws IOException {
        Set<String> base = check.baseNames(job);
        boolean inDeclaredLoop =
                unbroken.stream().anyMatch(loop -> loop.sourceRpms().contains(job.source));
        Predicate<CandidatePackage> fromLoop =
                member -> !base.contains(member.data().name())
                        && !Collections.disjoint(policy.suppliers(member), job.waits.builds);
        return job.root
                        .packages()
                        .filter(fromLoop)
                        .anyMatch(member -> member.build() != null
                                && member.location().isEmpty()
                                && (inDeclaredLoop || isRequiredDirectly(job, member)))
                && root.packages().filter(fromLoop).anyMatch(member -> member.build() == null);
    }

    private static boolean isRequiredDirectly(Job job, CandidatePackage member) {
        return job.declared.requirements().stream()
                .flatMap(need -> Capability.of(need).alternatives().stream())
                .anyMatch(need -> member.data().providesWithSelf().stream().anyMatch(need::isMetBy));
    }
}
