package org.rpm4j.cli.common;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Converts SIGINT and SIGTERM into a thread interrupt, so that a long-running command can shut down cleanly. */
public final class Signals {
    private static final long SHUTDOWN_TIMEOUT_MILLIS = 30_000;
    /** Released when the command has written all its output. The shutdown hook waits for it. */
    public static final CountDownLatch FINISHED = new CountDownLatch(1);

    private Signals() {}

    @FunctionalInterface
    public interface Work<T> {
        T run() throws IOException;
    }

    public static <T> T interrupting(Work<T> work) throws IOException {
        Thread worker = Thread.currentThread();
        AtomicBoolean signalled = new AtomicBoolean();
        Thread hook = new Thread(() -> {
            signalled.set(true);
            worker.interrupt();
            try {
                if (!FINISHED.await(SHUTDOWN_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS))
                    System.err.println("rpm4j: timed out waiting for the command to stop");
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return work.run();
        } finally {
            if (!signalled.get()) removeHook(hook);
        }
    }

    private static void removeHook(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is already running, and waits for the command to finish.
        }
    }
}
