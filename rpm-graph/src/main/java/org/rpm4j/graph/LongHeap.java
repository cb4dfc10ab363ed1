package org.rpm4j.graph;

import java.util.Arrays;

/** A binary min-heap of longs. */
final class LongHeap {
    private long[] keys = new long[16];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void add(long key) {
        if (size == keys.length) keys = Arrays.copyOf(keys, size * 2);
        int at = size++;
        for (; at > 0 && keys[(at - 1) / 2] > key; at = (at - 1) / 2) keys[at] = keys[(at - 1) / 2];
        keys[at] = key;
    }

    long pop() {
        long least = keys[0];
        long moved = keys[--size];
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            if (child + 1 < size && keys[child + 1] < keys[child]) child++;
            if (keys[child] >= moved) break;
            keys[at] = keys[child];
            at = child;
        }
        keys[at] = moved;
        return least;
    }
}
