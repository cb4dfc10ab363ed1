package org.rpm4j.scheduler.internal.engine;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.buildroot.BuildRoot;
import org.rpm4j.scheduler.internal.buildroot.CandidatePackage;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeStatus;
import org.rpm4j.scheduler.internal.graph.SourcePackage;
import org.rpm4j.scheduler.internal.state.BuildRecord;
import org.rpm4j.scheduler.internal.state.BuildState;
import org.rpm4j.scheduler.internal.state.Inventory;
import org.rpm4j.scheduler.internal.state.SourceStamps;

/**
 * Decides whether a job must run, once its build root is final. A build is up to date while its source and build root
 * are those that it was built with.
 */
record RebuildPolicy(
        BuildState output,
        Inventory inventory,
        SourceStamps stamps,
        RunGoals goals,
        Function<Node, Job> jobs,
        Settings settings) {
    static final String SOURCE_CHANGED = "the source package has changed";

    /** A difference between two build roots, and how many levels of dependents it still causes to be rebuilt. */
    private record Change(int level, String reason) {}

    /** Returns {@link Job.State#READY} if the build must run, and then sets its reason and remaining cascade. */
    Job.State judgeBuild(Job job, boolean bootstrap) throws IOException {
        Optional<BuildRecord> record = inventory.record(job.node);
        Optional<Change> change = change(
                job,
                job.sequence,
                record.filter(kept -> kept.sequence() == job.sequence).flatMap(BuildRecord::inputs));
        String reason = bootstrap
                ? "its loop is bootstrapped"
                : job.previousState().isEmpty() ? whyFromScratch(job, record) : "";
        if (reason.isEmpty() && change.isEmpty()) {
            if (job.previousState().isPresent()) return job.previousState().get();
            return record.isEmpty() && job.node.state == NodeStatus.DELTA ? Job.State.DELTA : Job.State.CACHED;
        }
        job.remainingCascade = reason.isEmpty() ? cascadeLeftAfter(change.get().level(), 1) : settings.cascade;
        job.reason = reason.isEmpty() ? change.get().reason() : reason;
        return Job.State.READY;
    }

    private String whyFromScratch(Job job, Optional<BuildRecord> record) throws IOException {
        if (!settings.cache) return "the cache is off";
        if (goals.forced.contains(job.node)) return "a rebuild was asked for";
        if (!inventory.hasAll(job.node)) return "its binary packages are missing";
        return record.isEmpty() || isSameSource(job, record.get()) ? "" : SOURCE_CHANGED;
    }

    /**
     * Returns whether a build in a loop used a prebuilt or upstream package in place of one that the loop has since
     * built.
     */
    boolean wasBuiltWithStandIns(Job job) {
        Set<String> fromLoop = job.root
                .packages()
                .filter(member -> job.waits.bypassed.contains(producer(member)) && identity(member) > 0)
                .map(member -> member.data().name())
                .collect(Collectors.toSet());
        return inventory.record(job.node).flatMap(BuildRecord::inputs).orElse(Map.of()).entrySet().stream()
                .anyMatch(
                        input -> input.getValue() <= 0 && fromLoop.contains(SourcePackage.packageName(input.getKey())));
    }

    boolean isSameSource(Job job, BuildRecord record) throws IOException {
        return stamps.isUnchanged(job.node.source, record.stamp());
    }

    /** Returns {@link Job.State#READY} unless the test has passed with the same source, build and build root. */
    Job.State judgeTest(Job test, Optional<Job> build) throws IOException {
        Optional<BuildRecord> pass = output.passedTest(test.source);
        boolean rebuilt = build.filter(job -> job.attempts.count > 0).isPresent();
        boolean due = rebuilt
                || !settings.cache
                || goals.forced.contains(test.node)
                || pass.isEmpty()
                || !isSameSource(test, pass.get())
                || change(test, 0, pass.get().inputs()).isPresent();
        return due ? Job.State.READY : Job.State.SKIPPED;
    }

    private static int cascadeLeftAfter(int level, int steps) {
        return level == Settings.UNBOUNDED ? level : Math.max(0, level - steps);
    }

    /**
     * Maps the file name of each package in a build root to the sequence number of the build that produced it. The
     * value is {@link BuildRecord#UPSTREAM} for an upstream package, and 0 for any other package not built in this
     * output directory.
     */
    Map<String, Long> inputs(BuildRoot root) {
        Map<String, Long> inputs = new TreeMap<>();
        root.members().forEach(member -> inputs.put(member.candidate().fileName(), identity(member.candidate())));
        return inputs;
    }

    private @Nullable Job producer(CandidatePackage candidate) {
        Node build = candidate.build();
        return build == null ? null : jobs.apply(build);
    }

    private long identity(CandidatePackage candidate) {
        Job build = producer(candidate);
        return build != null
                ? build.sequence
                : candidate.origin() == CandidatePackage.Origin.UPSTREAM ? BuildRecord.UPSTREAM : 0;
    }

    /**
     * Returns the change to a build root that cascades furthest. Without recorded inputs, as for a prebuilt package, a
     * dependency counts as changed only if its build has a higher sequence number than {@code sequence}.
     */
    private Optional<Change> change(Job job, long sequence, Optional<Map<String, Long>> before) {
        List<Change> changes = new ArrayList<>();
        Set<String> names = before.stream()
                .flatMap(inputs -> inputs.keySet().stream())
                .map(SourcePackage::packageName)
                .collect(Collectors.toSet());
        // The packages used to break a loop differ from run to run, and so do their dependencies.
        boolean breaksLoop = !job.waits.bypassed.isEmpty();
        for (BuildRoot.Member member : job.root.members()) {
            CandidatePackage candidate = member.candidate();
            Job build = producer(candidate);
            if (before.isEmpty()
                    ? identity(candidate) <= sequence
                    : Objects.equals(before.get().get(candidate.fileName()), identity(candidate))) continue;
            if (job.waits.bypassed.contains(build)
                    || (breaksLoop
                            && identity(candidate) <= sequence
                            && !names.contains(candidate.data().name()))) continue;
            if (build != null && build.sequence > 0) {
                changes.add(new Change(
                        cascadeLeftAfter(build.remainingCascade, member.distance()),
                        build.source
                                + (build.sequence > sequence ? " was rebuilt" : " is not what it was built with")));
            } else if (candidate.origin() != CandidatePackage.Origin.UPSTREAM || settings.followUpstream) {
                changes.add(new Change(
                        cascadeLeftAfter(settings.cascade, member.distance()),
                        candidate.fileName() + " is not what it was built with"));
            }
        }
        if (changes.isEmpty() && !breaksLoop) {
            Set<String> now = job.root.members().stream()
                    .filter(member -> member.candidate().origin() != CandidatePackage.Origin.UPSTREAM)
                    .map(member -> member.candidate().data().name())
                    .collect(Collectors.toSet());
            Set<String> files = inputs(job.root).keySet();
            before.orElse(Map.of()).forEach((file, identity) -> {
                boolean gone = !files.contains(file) && !now.contains(SourcePackage.packageName(file));
                if (gone && (identity != BuildRecord.UPSTREAM || settings.followUpstream))
                    changes.add(new Change(settings.cascade, file + " is no longer in its build root"));
            });
        }
        return changes.stream().filter(change -> change.level() > 0).max(Comparator.comparingInt(Change::level));
    }
}
