package org.rpm4j.repo.internal.rpmmd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackgroundConsumerTest {
    private static void pass(int count, Consumer<Integer> consumer) {
        try (BackgroundConsumer<Integer> handoff = new BackgroundConsumer<>(true, consumer)) {
            IntStream.range(0, count).forEach(handoff::add);
            handoff.finish();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 64, 65, 512, 10_000})
    void everyItemArrivesInOrderAndNoThreadStays(int count) {
        List<Integer> seen = new ArrayList<>();
        Set<Thread> threads = new HashSet<>();
        pass(count, item -> {
            seen.add(item);
            threads.add(Thread.currentThread());
        });
        assertThat(seen).isEqualTo(IntStream.range(0, count).boxed().toList());
        threads.remove(Thread.currentThread());
        assertThat(threads).noneMatch(Thread::isAlive);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5000, 9983, 9999})
    void failureOfTheConsumerReachesTheCaller(int bad) {
        Error failure = new OutOfMemoryError();
        assertThatThrownBy(() -> pass(10_000, item -> {
                    if (item == bad) throw failure;
                }))
                .isSameAs(failure);
    }

    @Test
    void interruptIsThrownAndKept() {
        Thread caller = Thread.currentThread();
        assertThatThrownBy(() -> pass(100, item -> {
                    caller.interrupt();
                    while (!Thread.currentThread().isInterrupted()) LockSupport.park();
                }))
                .hasCauseInstanceOf(InterruptedIOException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
