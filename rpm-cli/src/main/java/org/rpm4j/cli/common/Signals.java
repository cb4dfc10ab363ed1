package org.rpm4j.cli.common;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Turns SIGINT and SIGTERM into an interrupt, so that a long command can end in order. */
public final class Signals {
    private static final long PATIENCE_MILLIS = 30_000;
    /** Counts down when the command has printed all that it has to say. */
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
                if (!FINISHED.await(PATIENCE_MILLIS, TimeUnit.MILLISECONDS))
                    System.err.println("rpm4j: gave up waiting for the work to end");
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return work.run();
        } finally {
            if (!signalled.get()) forget(hook);
        }
    }

    private static void forget(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook has started, and waits for the command to finish.
        }
    }
}
