package org.rpm4j.repo.internal.model;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;

/**
 * Sorts names by hash code and then by text, and looks them up by binary search. Sorted arrays take a third of the
 * memory of a map, can be stored as they are, and stay fast under hash collisions.
 */
public final class NameOrder {
    private NameOrder() {}

    /** Returns the indexes of the names in sorted order. The sort is stable. */
    public static int[] sort(int[] hashes, IntFunction<String> nameAt) {
        long[] keys = new long[hashes.length];
        for (int i = 0; i < keys.length; i++) keys[i] = ((long) hashes[i] << 32) | i;
        Arrays.sort(keys);
        int[] order = new int[keys.length];
        for (int i = 0; i < keys.length; i++) order[i] = (int) keys[i];
        for (int start = 0, end = 1; start < order.length; start = end++) {
            while (end < order.length && hashes[order[end]] == hashes[order[start]]) end++;
            if (end - start > 1) sortByName(order, start, end, nameAt);
        }
        return order;
    }

    private static void sortByName(int[] order, int start, int end, IntFunction<String> nameAt) {
        String first = nameAt.apply(order[start]);
        int same = start + 1;
        while (same < end && nameAt.apply(order[same]).equals(first)) same++;
        if (same == end) return;
        int[] run = Arrays.stream(order, start, end)
                .boxed()
                .sorted(Comparator.comparing(nameAt::apply))
                .mapToInt(index -> index)
                .toArray();
        System.arraycopy(run, 0, order, start, run.length);
    }

    /** Visits the index of each entry of a sorted list that equals {@code name}. */
    public static void forEach(String name, IntBuffer hashes, IntFunction<String> nameAt, IntConsumer action) {
        int hash = name.hashCode();
        int low = 0;
        for (int high = hashes.limit(); low < high; ) {
            int middle = (low + high) >>> 1;
            int middleHash = hashes.get(middle);
            if (middleHash != hash ? middleHash < hash : nameAt.apply(middle).compareTo(name) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        for (int i = low;
                i < hashes.limit() && hashes.get(i) == hash && nameAt.apply(i).equals(name);
                i++) action.accept(i);
    }
}
