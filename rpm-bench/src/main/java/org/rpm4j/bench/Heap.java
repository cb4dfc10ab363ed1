package org.rpm4j.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.concurrent.Callable;

/** Measures the heap that an object keeps alive. */
final class Heap {
    private Heap() {}

    static double keptBy(Callable<?> make) throws Exception {
        long before = used();
        Object made = make.call();
        try {
            return (double) (used() - before);
        } finally {
            java.lang.ref.Reference.reachabilityFence(made);
        }
    }

    private static long used() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        for (int i = 0; i < 3; i++) memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }
}
