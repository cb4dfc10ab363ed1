package org.rpm4j.scheduler.internal.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.buildroot.CandidatePackage;
import org.rpm4j.scheduler.internal.buildroot.LocalPackages;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.SourceEntries;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.scheduler.internal.state.BuildRecord;

/**
 * Decides which builds a job must wait for, given its build root, and which requirements to stop waiting for when no
 * job can run.
 */
final class WaitPolicy {
    private final Settings settings;
    private final Function<Node, Job> jobs;
    private final LocalPackages localPackages;
    private final Map<String, List<Job>> buildsByName;

    /** The builds that declare a name, or that provided it in an earlier run. */
    private final Map<String, List<Job>> likelyProviders = new HashMap<>();

    /** The requirements that no build is waited for any more. */
    private final Set<Dependency> givenUp = new HashSet<>();

    /** Whether some source may build packages that the graph does not name. */
    private final boolean outputsUnknown;

    WaitPolicy(
            List<Job> builds,
            Function<Node, Job> jobs,
            LocalPackages localPackages,
            Collection<BuildRecord> records,
            Settings settings) {
        this.settings = settings;
        this.jobs = jobs;
        this.localPackages = localPackages;
        buildsByName = builds.stream().collect(Collectors.groupingBy(build -> build.name));
        outputsUnknown = builds.stream()
                .flatMap(build -> build.node.rpms.stream())
                .anyMatch(rpm -> rpm.endsWith(SourceEntries.ANY_ARCH));
        for (Job build : builds) localPackages.declaredBy(build.node).forEach(run -> note(run.name(), List.of(build)));
        for (BuildRecord record : records) record.provides().forEach(name -> note(name, madeFrom(record.source())));
    }

    private void note(String name, List<Job> builds) {
        likelyProviders.computeIfAbsent(name, key -> new ArrayList<>(1)).addAll(builds);
    }

    private List<Job> madeFrom(String sourceRpm) {
        return buildsByName.getOrDefault(SourcePackage.packageName(sourceRpm), List.of());
    }

    /** Returns the builds that make a package, or that may make a local one in its place. */
    List<Job> suppliers(CandidatePackage candidate) {
        Node build = candidate.build();
        return build != null
                ? List.of(jobs.apply(build))
                : madeFrom(candidate.data().sourceRpm());
    }

    /** Returns the builds that may still change the job's root. */
    Set<Job> unfinishedSuppliers(Job job) {
        Set<Job> found = new LinkedHashSet<>();
        job.root.members().forEach(member -> found.addAll(suppliers(member.candidate())));
        Stream.concat(job.root.missing().stream(), job.root.fromUpstream().stream())
                .flatMap(need -> Capability.of(need).alternatives().stream())
                .flatMap(need -> likelyProviders.getOrDefault(need.name(), List.of()).stream()
                        .filter(build -> mayProvide(build, need)))
                .forEach(found::add);
        found.removeIf(build -> build.hasSucceeded() || job.waits.bypassed.contains(build));
        return found;
    }

    /** What a specs.json declares is exact, so its version counts. */
    private boolean mayProvide(Job build, Capability need) {
        return outputsUnknown
                || localPackages
                        .declaredBy(build.node)
                        .filter(run -> run.name().equals(need.name()))
                        .allMatch(run -> need.overlaps(requireNonNull(run.constraint)));
    }

    /** Returns the requirements that no build is known to provide, but that any might. */
    List<Dependency> open(Job job) {
        Stream<Dependency> missing = job.root.missing().stream()
                .filter(need ->
                        (outputsUnknown || isImplicit(need)) && !(settings.trustImplicit && isAssumed(job, need)));
        Stream<Dependency> upstream = job.root.fromUpstream().stream()
                .filter(need -> isImplicit(need)
                        && !settings.trustImplicit
                        && job.declared.requirements().contains(need));
        return Stream.concat(missing, upstream)
                .filter(need -> !givenUp.contains(need))
                .toList();
    }

    private static boolean isImplicit(Dependency need) {
        return Capability.of(need).isImplicit();
    }

    /** A package that is only listed by name may provide any library or path that another package needs. */
    private boolean isAssumed(Job job, Dependency need) {
        return settings.assumeAvailable
                || (localPackages.hasUnreadPackages
                        && isImplicit(need)
                        && !job.requirements().contains(need));
    }

    List<Dependency> unresolved(Job job) {
        return job.root.missing().stream().filter(need -> !isAssumed(job, need)).toList();
    }

    /**
     * Stops waiting for as few requirements as will let some of these jobs proceed, and returns whether that was
     * possible. It prefers jobs whose unresolved names resemble no unfinished source, then those that upstream
     * satisfies, then those with the fewest missing requirements.
     */
    boolean giveUp(List<Job> stalled, boolean all) {
        List<Job> candidates = stalled.stream()
                .filter(job ->
                        !job.waits.openRequirements.isEmpty() && unresolved(job).isEmpty())
                .toList();
        if (candidates.isEmpty()) return false;
        if (!all) {
            List<String> unfinished = buildsByName.values().stream()
                    .flatMap(List::stream)
                    .filter(build -> !build.hasSucceeded())
                    .map(build -> build.name.toLowerCase(Locale.ROOT))
                    .toList();
            Map<Job, Long> costs =
                    candidates.stream().collect(Collectors.toMap(job -> job, job -> cost(job, unfinished)));
            long least = Collections.min(costs.values());
            candidates = candidates.stream()
                    .filter(job -> costs.getOrDefault(job, 0L) == least)
                    .limit(least == 0 ? Long.MAX_VALUE : settings.jobs)
                    .toList();
        }
        candidates.forEach(job -> givenUp.addAll(job.waits.openRequirements));
        return true;
    }

    private static long cost(Job job, List<String> unfinished) {
        long cost = 0;
        for (Dependency need : job.waits.openRequirements) {
            String name = need.name().toLowerCase(Locale.ROOT);
            if (unfinished.stream().anyMatch(source -> !source.equalsIgnoreCase(job.name) && name.contains(source)))
                cost += 1_000_000;
            if (job.root.missing().contains(need)) cost += isImplicit(need) ? 1000 : 1;
        }
        return cost;
    }
}
