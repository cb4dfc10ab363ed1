package org.rpm4j.internal.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.rpm4j.input.Limits;

/** Processes a list in parallel. All worker threads have ended when a call returns. */
public final class Parallel {
    private Parallel() {}

    /** Returns the number of threads to use for CPU-bound work, including the calling thread. */
    public static int threads(Limits limits) {
        return threads(limits, Runtime.getRuntime().availableProcessors());
    }

    /** Returns the wanted number of threads, or the caller's limit if that is lower. */
    public static int threads(Limits limits, int wanted) {
        return Math.min(wanted, limits.threads().orElse(wanted));
    }

    /**
     * Divides the thread limit among {@code threads} workers, so that nested parallel work stays within the caller's
     * limit.
     */
    public static Limits share(Limits limits, int threads) {
        return limits.threads().isEmpty()
                ? limits
                : limits.withThreads(Math.max(1, limits.threads().getAsInt() / Math.max(1, threads)));
    }

    /**
     * Applies a function to each element in parallel, and returns the results in input order. The calling thread counts
     * as one of the threads.
     */
    public static <A, B> List<B> map(List<A> input, int threads, Function<? super A, ? extends B> work) {
        AtomicReferenceArray<B> results = new AtomicReferenceArray<>(input.size());
        int workers = Math.min(input.size(), threads);
        AtomicInteger next = new AtomicInteger(Math.max(1, workers));
        Queue<Throwable> failures = new ConcurrentLinkedQueue<>();
        IntConsumer worker = first -> {
            try {
                for (int i = first; i < input.size() && failures.isEmpty(); i = next.getAndIncrement())
                    results.set(i, work.apply(input.get(i)));
            } catch (RuntimeException | Error e) {
                failures.add(e);
            }
        };
        List<Thread> helpers = new ArrayList<>();
        for (int i = 1; i < workers; i++) {
            int first = i;
            Thread helper = new Thread(() -> worker.accept(first), "rpm4j-" + i);
            try {
                helper.start();
                helpers.add(helper);
            } catch (OutOfMemoryError noMoreThreads) {
                // No thread could be started, for example under a container's process limit, so the calling thread
                // does the work.
                worker.accept(first);
            }
        }
        // The first item is reserved for the calling thread, so that it notices an interrupt however fast the other
        // threads are.
        worker.accept(0);
        helpers.forEach(Parallel::join);
        if (failures.peek() instanceof RuntimeException e) throw e;
        if (failures.peek() instanceof Error e) throw e;
        return IntStream.range(0, input.size()).mapToObj(results::get).toList();
    }

    /**
     * Runs {@code prepare} on the items in parallel, and {@code finish} on the results one at a time in input order. No
     * thread blocks: the one that completes the next item in order also finishes any later items that are ready.
     */
    public static <A, B> void inOrder(
            List<A> input, int threads, Function<? super A, ? extends B> prepare, Consumer<? super B> finish) {
        Map<Integer, B> ready = new ConcurrentHashMap<>();
        AtomicInteger turn = new AtomicInteger();
        map(IntStream.range(0, input.size()).boxed().toList(), threads, i -> {
            ready.put(i, prepare.apply(input.get(i)));
            for (B next = ready.remove(turn.get()); next != null; next = ready.remove(turn.incrementAndGet()))
                finish.accept(next);
            return i;
        });
    }

    /**
     * Waits for a thread to end. If the caller is interrupted, the interrupt is forwarded to that thread and the
     * caller's interrupt status is restored afterwards.
     */
    public static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
                thread.interrupt();
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }
}
