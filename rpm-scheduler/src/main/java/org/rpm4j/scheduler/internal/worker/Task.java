package org.rpm4j.scheduler.internal.worker;

import java.time.Duration;
import java.util.List;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.scheduler.internal.buildroot.BuildRoot;
import org.rpm4j.scheduler.internal.graph.Node;
import org.rpm4j.scheduler.internal.graph.NodeKind;

/**
 * One attempt at a job, as handed to a worker. Immutable.
 *
 * @param job the build or test node
 * @param number the attempt's number, from 1
 * @param root the packages to install
 * @param requirements the build requirements known so far
 * @param delay how long to wait before starting
 */
public record Task(
        Node job, int number, BuildRoot root, List<Dependency> requirements, long expectedMillis, Duration delay) {
    public boolean isTest() {
        return job.type == NodeKind.TEST;
    }

    String source() {
        return job.source.fileName();
    }
}
