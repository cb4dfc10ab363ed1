package org.rpm4j.cli.building;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.repo.internal.json.Json;
import org.rpm4j.scheduler.Blocker;
import org.rpm4j.scheduler.BuildReport;
import org.rpm4j.scheduler.JobState;
import org.rpm4j.scheduler.JobStatus;

/** Formats a build report as text or JSON. */
record BuildSummary(BuildReport report, boolean dryRun, Terminal terminal) {
    static Map<String, Object> json(BuildReport report) {
        return Json.object(
                "results",
                Json.array(report.builds(), BuildSummary::json),
                "tests",
                Json.array(report.tests(), BuildSummary::json),
                "successful",
                report.isSuccessful(),
                "unresolved",
                report.unresolved(),
                "loops",
                Json.array(
                        report.loops(),
                        loop -> Json.object(
                                "sources",
                                loop.sourceRpms(),
                                "cycle",
                                loop.cycle().nodes(),
                                "prebuild",
                                loop.breakWithPrebuilt())),
                "conflicts",
                Json.array(
                        report.conflicts().entrySet(),
                        conflict -> Json.object("rpm", conflict.getKey(), "source", conflict.getValue())));
    }

    private static Object json(JobStatus job) {
        return Json.object(
                "source",
                job.sourceRpm(),
                "state",
                job.state(),
                "reason",
                job.reason(),
                "attempts",
                job.attempts(),
                "log",
                job.log(),
                "rpms",
                job.rpms(),
                "blockers",
                Json.array(job.blockers(), blocker -> Json.object("name", blocker.name(), "cause", blocker.cause())));
    }

    static String time(Duration duration) {
        return duration.toHours() > 0
                ? duration.toHours() + " h " + duration.toMinutesPart() + " min"
                : duration.toMinutes() > 0
                        ? duration.toMinutes() + " min " + duration.toSecondsPart() + " s"
                        : duration.toSeconds() + " s";
    }

    void print() {
        printJobs(report.builds(), "Builds");
        printJobs(report.tests(), "Tests");
        section("Unresolved", report.unresolved());
        section("Loops", report.loops());
        section(
                dryRun ? "Reserved files that would be built" : "Reserved files that were built",
                report.conflicts().entrySet().stream()
                        .map(conflict -> conflict.getKey() + ", by " + conflict.getValue())
                        .toList());
        Map<JobState, Long> counts = report.builds().stream()
                .collect(Collectors.groupingBy(JobStatus::state, TreeMap::new, Collectors.counting()));
        long failedTests = report.tests().stream()
                .filter(test -> test.state() == JobState.FAILED)
                .count();
        terminal.println((dryRun ? "Dry run: " : report.isSuccessful() ? "Done: " : "Not done: ")
                + counts.entrySet().stream()
                        .map(count -> count.getValue() + " " + outcome(count.getKey()))
                        .collect(Collectors.joining(", "))
                + (failedTests == 0
                        ? ""
                        : ", " + failedTests + " of " + report.tests().size() + " tests failed")
                + (dryRun ? "" : ", in " + time(report.elapsed())));
        printNextSteps();
    }

    /** Returns the word for a state. A dry run says "would", except where the binary packages exist already. */
    private String outcome(JobState state) {
        boolean exists = state == JobState.CACHED || state == JobState.DELTA;
        return (dryRun && !exists ? "would be " : "") + Json.word(state);
    }

    private String heading(String kind, JobState state) {
        if (state == JobState.BUILT) return dryRun ? "Would build" : "Built";
        if (state == JobState.PASSED && dryRun) return "Would test";
        return kind + " " + outcome(state);
    }

    private void printJobs(List<JobStatus> jobs, String kind) {
        for (JobState state : JobState.values()) {
            section(
                    heading(kind, state),
                    jobs.stream()
                            .filter(job -> job.state() == state)
                            .sorted(Comparator.comparing(JobStatus::sourceRpm))
                            .map(BuildSummary::line)
                            .toList());
        }
    }

    private static String line(JobStatus job) {
        String why = job.blockers().isEmpty()
                ? job.reason().orElse("")
                : "needs " + job.blockers().stream().map(Blocker::toString).collect(Collectors.joining(", "));
        return job.sourceRpm()
                + (why.isEmpty() ? "" : ": " + why)
                + job.log()
                        .filter(log -> job.state() == JobState.FAILED)
                        .map(log -> "; read " + log)
                        .orElse("");
    }

    private void section(String title, List<?> lines) {
        if (!lines.isEmpty()) terminal.println(title + " (" + lines.size() + "):");
        lines.forEach(line -> terminal.println("  " + line));
    }

    private void printNextSteps() {
        if (report.isSuccessful()) return;
        if (Stream.concat(report.builds().stream(), report.tests().stream())
                .anyMatch(job -> job.state() == JobState.FAILED))
            terminal.println("Next: read the logs above and fix the agent or those packages, or pass --ignore NAME.");
        if (!report.unresolved().isEmpty())
            terminal.println("Next: add source packages for the unresolved dependencies, name a repository with"
                    + " --upstream, or pass --assume-available.");
        if (!report.loops().isEmpty())
            terminal.println("Next: break each dependency cycle with --prebuilt FILE, or with --upstream and"
                    + " --upstream-for-loops; its value 'any' is needed if upstream has another version.");
        if (report.builds().stream().anyMatch(job -> job.reason().orElse("").startsWith("its build root cannot")))
            terminal.println("Next: add sources that resolve the conflicts above, or change the build requirements.");
        if (!report.conflicts().isEmpty())
            terminal.println("Next: remove those files from the --reserved list, or pass --allow-reserved.");
        if (!dryRun) terminal.println("Then run the same command again; finished builds are kept.");
    }
}
