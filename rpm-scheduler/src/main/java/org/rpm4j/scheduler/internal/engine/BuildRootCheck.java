package org.rpm4j.scheduler.internal.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.buildroot.BuildRoot;
import org.rpm4j.scheduler.internal.buildroot.BuildRootResolver;
import org.rpm4j.scheduler.internal.buildroot.CandidatePackage;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeStatus;

/** Checks a build root against its job's request, and against the uses of upstream that the options allow. */
record BuildRootCheck(BuildRootResolver roots, WaitPolicy policy, Function<Node, Job> jobs, Settings settings) {
    /** Returns a message if a freshly resolved root misses a requirement or contains a conflict. */
    Optional<String> findViolation(Job job, BuildRoot root) {
        return roots.findViolation(job.rootRequest(), root)
                .map(dependency -> "it would violate the dependency " + dependency);
    }

    /** Returns a message if a freshly resolved root has an upstream package that the options do not allow. */
    Optional<String> findForbiddenUpstream(Job job, BuildRoot root) throws IOException {
        Optional<String> wrongVersion = findWrongVersionForLoop(job, root);
        if (wrongVersion.isPresent()) return wrongVersion;
        for (CandidatePackage upstream : upstreamMembers(root)) {
            List<CandidatePackage> namesakes = roots.localNamed(upstream.data().name()).stream()
                    .filter(local -> isAvailable(job, local))
                    .toList();
            for (CandidatePackage local : namesakes) {
                if (!roots.needsUpstreamCopy(job.rootRequest(), root, upstream, local))
                    return Optional.of(describeReplacement(root, upstream, local)
                            + (job.declared.conflicts().isEmpty()
                                    ? ""
                                    : "; its build conflicts are " + job.declared.conflicts()));
            }
        }
        return Optional.empty();
    }

    /** A package without a file counts only in a dry run, once its build has been simulated. */
    private boolean isAvailable(Job job, CandidatePackage local) {
        Job build = jobs.apply(requireNonNull(local.build()));
        return !job.waits.bypassed.contains(build) && (!local.location().isEmpty() || build.state() == Job.State.BUILT);
    }

    private String describeReplacement(BuildRoot root, CandidatePackage upstream, CandidatePackage local) {
        String cause = root.edges().stream()
                .filter(edge -> roots.localNamed(edge.from().name()).isEmpty()
                        && !roots.localNamed(edge.to().name()).isEmpty()
                        && roots.localNamed(edge.to().name()).stream()
                                .noneMatch(own -> own.data().equals(edge.to())))
                .map(edge -> "; " + edge.from() + " requires " + edge.requirement() + " from " + edge.to()
                        + ", so it may need a rebuild too")
                .findFirst()
                .orElse("");
        return "only upstream's " + upstream.data() + " fits, in place of this run's " + local.data() + cause;
    }

    /**
     * Returns a message if only the same version may break a loop, and the root has another. Base packages are exempt.
     */
    Optional<String> findWrongVersionForLoop(Job job, BuildRoot root) throws IOException {
        if (job.waits.bypassed.isEmpty() || !settings.upstreamForLoops || settings.anyVersionForLoops)
            return Optional.empty();
        Set<String> base = baseNames(job);
        for (CandidatePackage upstream : upstreamMembers(root)) {
            for (Job build : base.contains(upstream.data().name()) ? List.<Job>of() : policy.suppliers(upstream)) {
                if (job.waits.bypassed.contains(build) && !hasFiles(build) && !isSameVersion(upstream, build))
                    return Optional.of("upstream's " + upstream.data()
                            + " cannot break the loop, because it is not the version of " + build.source);
            }
        }
        return Optional.empty();
    }

    private boolean hasFiles(Job build) {
        return roots.packagesOf(build.node).stream()
                .anyMatch(local -> !local.location().isEmpty());
    }

    private boolean isSameVersion(CandidatePackage upstream, Job build) {
        boolean otherEpoch = roots.packagesOf(build.node).stream()
                .flatMap(local -> local.data().dependencies(DependencyKind.PROVIDES).stream())
                .anyMatch(provide -> Capability.of(provide)
                        .hasOtherEpochThan(
                                upstream.data().name(), upstream.data().evr()));
        if (otherEpoch) return false;
        return upstream.data().sourceRpm().equals(build.source)
                || roots.packagesOf(build.node).stream()
                        .map(CandidatePackage::data)
                        .anyMatch(local -> local.name().equals(upstream.data().name())
                                && local.evr()
                                        .version()
                                        .equals(upstream.data().evr().version())
                                && (local.evr().release().isEmpty()
                                        || local.evr()
                                                .release()
                                                .equals(upstream.data().evr().release())));
    }

    /** Returns the names of the base packages and their dependencies. */
    Set<String> baseNames(Job job) throws IOException {
        if (settings.basePackages.isEmpty()) return Set.of();
        return roots.resolve(job.baseRequest())
                .packages()
                .map(candidate -> candidate.data().name())
                .collect(Collectors.toSet());
    }

    /** Returns a warning if the job's root has upstream builds of the run's own sources that no option asked for. */
    Optional<String> findSurprise(Job job) throws IOException {
        boolean loopsAllowed = settings.upstreamForLoops || settings.anyVersionForLoops;
        List<CandidatePackage> copies = upstreamMembers(job.root).stream()
                .filter(upstream -> policy.suppliers(upstream).stream()
                        .anyMatch(build -> build.node.state != NodeStatus.DELTA
                                && (job.waits.bypassed.contains(build) ? !loopsAllowed : hasFiles(build))))
                .toList();
        Set<String> base = copies.isEmpty() || job.waits.bypassed.isEmpty() ? Set.of() : baseNames(job);
        List<String> names = copies.stream()
                .map(CandidatePackage::data)
                .filter(pkg -> !base.contains(pkg.name()))
                .map(PackageData::toString)
                .sorted()
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of("the build root of " + job.source
                        + " has upstream packages whose sources this run also builds: " + String.join(", ", names));
    }

    /** Returns a warning if the job's root lacks a package because its source is ignored. */
    Optional<String> findIgnoredPackages(Job job) {
        List<String> names = job.root
                .packages()
                .filter(member -> member.location().isEmpty()
                        && (member.build() == null || jobs.apply(member.build()).state() == Job.State.IGNORED))
                .map(CandidatePackage::fileName)
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of("the build root of " + job.source + " lacks the packages of ignored sources: "
                        + String.join(", ", names));
    }

    private List<CandidatePackage> upstreamMembers(BuildRoot root) {
        return settings.upstream == null
                ? List.of()
                : root.packages()
                        .filter(candidate -> candidate.origin() == CandidatePackage.Origin.UPSTREAM)
                        .toList();
    }
}
