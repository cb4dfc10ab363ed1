package org.rpm4j.scheduler;

import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rpm4j.scheduler.internal.engine.Blockage;
import org.rpm4j.scheduler.internal.engine.RunResult;
import org.rpm4j.scheduler.internal.graph.Graph;

/** The result of {@link Scheduler#run} or {@link Scheduler#dryRun}. Immutable, except for its {@link #graph()}. */
public final class BuildReport {
    private final BuildGraph graph;
    private final List<JobStatus> jobs;
    private final List<Constraint> unresolved;
    private final List<BuildLoop> loops;
    private final Map<String, String> conflicts;
    private final List<String> warnings;
    private final Duration elapsed;
    private final boolean successful;

    BuildReport(Graph graph, RunResult result) {
        this.graph = new BuildGraph(graph);
        jobs = result.jobs().stream()
                .map(job -> new JobStatus(job, result.blockages().getOrDefault(job, Blockage.NONE)))
                .toList();
        unresolved = result.unresolved().stream().map(Constraint::new).toList();
        loops = result.loops().stream().map(BuildLoop::new).toList();
        conflicts = Collections.unmodifiableMap(new TreeMap<>(result.conflicts()));
        warnings = result.warnings();
        elapsed = result.elapsed();
        successful = result.successful();
    }

    /**
     * Returns whether no job failed or was blocked and no reserved file was built. Failed checks in a test do not
     * count.
     */
    public boolean isSuccessful() {
        return successful;
    }

    /** Returns one result for each source package, in the order the builds started; the blocked ones last. */
    public List<JobStatus> builds() {
        return jobs.stream().filter(job -> job.kind() == JobKind.BUILD).toList();
    }

    /** Returns the results of the tests that were asked for, in the order they started. */
    public List<JobStatus> tests() {
        return jobs.stream().filter(job -> job.kind() == JobKind.TEST).toList();
    }

    /** Returns the build and run-time requirements of the goal that no package provides, sorted. */
    public List<Constraint> unresolved() {
        return unresolved;
    }

    /** Returns the loops that blocked builds. */
    public List<BuildLoop> loops() {
        return loops;
    }

    /** Returns each reserved file name that was built, with the source package that built it; sorted. */
    public Map<String, String> conflicts() {
        return conflicts;
    }

    /** Returns a one-line message for each problem that did not stop the run. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the duration of the run or, for a dry run, its expected duration. */
    public Duration elapsed() {
        return elapsed;
    }

    /**
     * Returns the run's copy of the graph, with its loops broken, the providers found during the run, and the final
     * node states.
     */
    public BuildGraph graph() {
        return graph;
    }

    /**
     * Writes the job states in the CSV format of the Azure Linux toolkit, {@code Package,State,Blocker,IsTest}. Cells
     * are escaped so that a spreadsheet does not evaluate them as formulas.
     */
    public void writeCsv(Appendable out) throws IOException {
        out.append("Package,State,Blocker,IsTest\n");
        for (JobStatus job : jobs.stream()
                .filter(job -> job.state() != JobState.SKIPPED)
                .sorted(Comparator.comparing(JobStatus::kind).thenComparing(JobStatus::sourceRpm))
                .toList()) {
            String blockers = job.blockers().stream()
                    .map(blocker -> blocker.name() + "-"
                            + (blocker.cause() == Blocker.Cause.FAILED
                                    ? "FAIL"
                                    : blocker.cause().name()) + " ")
                    .collect(Collectors.joining());
            out.append(cell(job.sourceRpm()) + "," + csvState(job.state()) + "," + cell(blockers)
                    + (job.kind() == JobKind.TEST ? ",1\n" : ",0\n"));
        }
    }

    private static String csvState(JobState state) {
        return switch (state) {
            case BUILT, PASSED -> "Built";
            case CACHED -> "PreBuilt";
            case DELTA -> "PreBuiltDelta";
            case IGNORED -> "Ignored";
            case FAILED -> "Failed";
            default -> "Blocked";
        };
    }

    /** Escapes a cell against formula injection, also after a semicolon, at which some spreadsheets split. */
    private static String cell(String text) {
        String safe = text.replaceAll("\\p{Cc}", " ").replaceAll("(^|;)(?=[ \"]*[=+@-])", "$1'");
        return safe.matches("[^,;\"]*") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
    }

    @Override
    public String toString() {
        return jobs.toString();
    }
}
