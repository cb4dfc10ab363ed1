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

/** Maps a list on several threads, all of which have ended when the call returns. */
public final class Parallel {
    private Parallel() {}

    /** Returns how many threads may share work that keeps a processor busy, the calling thread included. */
    public static int threads(Limits limits) {
        return threads(limits, Runtime.getRuntime().availableProcessors());
    }

    /** Returns the wanted number of threads, or the caller's limit if that is lower. */
    public static int threads(Limits limits, int wanted) {
        return Math.min(wanted, limits.threads().orElse(wanted));
    }

    /**
     * Returns the limits for the work of one of several threads, so that together they stay within the caller's limit.
     */
    public static Limits share(Limits limits, int threads) {
        return limits.threads().isEmpty()
                ? limits
                : limits.withThreads(Math.max(1, limits.threads().getAsInt() / Math.max(1, threads)));
    }

    /** Returns the results in the order of the input. The calling thread counts as one of the threads. */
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
                // The system refuses a thread, as under a container's process limit, so the calling thread does its
                // work.
                worker.accept(first);
            }
        }
        // The first item is kept for the caller, so that its work sees an interrupt however quick the helpers are.
        worker.accept(0);
        helpers.forEach(Parallel::join);
        if (failures.peek() instanceof RuntimeException e) throw e;
        if (failures.peek() instanceof Error e) throw e;
        return IntStream.range(0, input.size()).mapToObj(results::get).toList();
    }

    /**
     * Prepares items on several threads, and finishes them one at a time in the order of the input. No thread waits for
     * its turn: whichever completes the next item also finishes those that are ready behind it.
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

    /** Waits for a thread to end. An interrupt is passed on to it, and kept for the caller. */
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
