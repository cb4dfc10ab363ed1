package org.rpm4j.scheduler.internal.worker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Runs a process, and terminates all its descendants when it exits or the wait is interrupted. */
public final class ProcessTree {
    /** An environment variable that descendants inherit, by which orphaned processes are found. */
    private static final String MARK = "RPM4J_JOB";

    private static final long GRACE_MILLIS = 3000;
    private static final long POLL_MILLIS = 20;
    private static final int MAX_ROUNDS = 300;

    private ProcessTree() {}

    public static int run(ProcessBuilder builder) throws IOException, InterruptedException {
        String mark = UUID.randomUUID().toString();
        builder.environment().put(MARK, mark);
        Process process = builder.start();
        try {
            process.getOutputStream().close();
            return process.waitFor();
        } finally {
            end(process.toHandle(), MARK + "=" + mark);
        }
    }

    /** Sends SIGTERM first, so that a wrapper such as srun can cancel its job, and then SIGKILL. */
    private static void end(ProcessHandle root, String mark) {
        // Parents come first: a shell whose child ends before its own signal comes would exit without cleaning up.
        Set<ProcessHandle> known = new LinkedHashSet<>();
        long start = System.nanoTime();
        for (int round = 0; round < MAX_ROUNDS; round++) {
            List<ProcessHandle> found = Stream.of(
                            Stream.of(root),
                            root.descendants(),
                            ProcessHandle.allProcesses()
                                    .filter(process -> read(process, "environ").contains(mark)))
                    .flatMap(some -> some)
                    .toList();
            // Processes that start later are doing the cleanup, and get the rest of the grace period.
            known.addAll(found);
            if (round == 0) known.forEach(ProcessHandle::destroy);
            List<ProcessHandle> alive = known.stream()
                    .filter(process ->
                            process.isAlive() && !read(process, "stat").contains(") Z "))
                    .toList();
            if (alive.isEmpty()) return;
            if (System.nanoTime() - start > GRACE_MILLIS * 1_000_000) alive.forEach(ProcessHandle::destroyForcibly);
            LockSupport.parkNanos(POLL_MILLIS * 1_000_000);
        }
    }

    /** Reads a process's file in /proc. The result is empty on other systems, and for a process of another user. */
    private static String read(ProcessHandle process, String what) {
        try (InputStream in = new FileInputStream("/proc/" + process.pid() + "/" + what)) {
            return new String(in.readAllBytes(), ISO_8859_1);
        } catch (IOException unreadable) {
            return "";
        }
    }
}
