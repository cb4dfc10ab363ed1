package org.rpm4j.repo.internal.rpmmd;

import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.rpm4j.internal.concurrent.Parallel;

/**
 * Passes items in order to a consumer on a background thread, which starts only once a batch is full. An exception from
 * the consumer is rethrown to the caller, and an interrupt is thrown as an {@link UncheckedIOException}. Closing stops
 * the thread.
 */
final class BackgroundConsumer<T> implements AutoCloseable {
    private static final int BATCH = 64;
    private static final int MAX_PENDING = 8;

    private final boolean mayUseThread;
    private final Consumer<T> consumer;
    private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    // The single-thread executor of Java 17 has a finalizer, which would keep all that the consumer holds.
    private final ExecutorService executor = Executors.newFixedThreadPool(1, work -> {
        Thread thread = new Thread(work, "rpm4j-handoff");
        threads.add(thread);
        return thread;
    });
    private final Queue<Future<?>> pending = new ArrayDeque<>();
    private final List<T> batch = new ArrayList<>();

    /** Wraps a consumer. If {@code mayUseThread} is false, it runs on the calling thread. */
    BackgroundConsumer(boolean mayUseThread, Consumer<T> consumer) {
        this.mayUseThread = mayUseThread;
        this.consumer = consumer;
    }

    void add(T item) {
        if (!mayUseThread) {
            consumer.accept(item);
            return;
        }
        batch.add(item);
        if (batch.size() < BATCH) return;
        if (pending.size() == MAX_PENDING) awaitOldest();
        List<T> items = List.copyOf(batch);
        batch.clear();
        pending.add(executor.submit(() -> items.forEach(consumer)));
    }

    /** Blocks until the consumer has processed every item. */
    void finish() {
        while (!pending.isEmpty()) awaitOldest();
        batch.forEach(consumer);
        batch.clear();
    }

    private void awaitOldest() {
        try {
            pending.remove().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException(new InterruptedIOException("interrupted while reading"));
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) throw error;
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        executor.shutdownNow();
        threads.forEach(Parallel::join);
    }
}
