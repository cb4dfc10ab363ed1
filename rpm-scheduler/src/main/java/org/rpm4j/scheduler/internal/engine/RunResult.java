package org.rpm4j.scheduler.internal.engine;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.UnbrokenLoop;

/**
 * The outcome of a run, from which the public report is made.
 *
 * @param jobs in the order in which they started or were found to be up to date, with the blocked jobs last
 * @param unresolved what the goal requires and nothing provides, sorted
 * @param conflicts each reserved file that was built, with its source package
 */
public record RunResult(
        List<Job> jobs,
        Map<Job, Blockage> blockages,
        List<Capability> unresolved,
        List<UnbrokenLoop> loops,
        Map<String, String> conflicts,
        List<String> warnings,
        Duration elapsed,
        boolean successful) {}
