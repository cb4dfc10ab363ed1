package org.rpm4j.repo.internal.model;

import java.util.Arrays;

/** A growable list of primitive ints, mostly used for package ids. */
public final class Ids {
    public static final int[] NONE = new int[0];

    private int[] values = NONE;
    private int size;

    public void add(int value) {
        if (size == values.length) values = Arrays.copyOf(values, Math.max(4, size * 2));
        values[size++] = value;
    }

    public int get(int index) {
        return values[index];
    }

    public int pop() {
        return values[--size];
    }

    public int size() {
        return size;
    }

    public int[] toArray() {
        return size == 0 ? NONE : Arrays.copyOf(values, size);
    }

    /** Sorts this list and removes duplicates in place, and returns the result as an array. */
    public int[] toSet() {
        Arrays.sort(values, 0, size);
        int kept = Math.min(size, 1);
        for (int i = 1; i < size; i++) {
            if (values[i] != values[kept - 1]) values[kept++] = values[i];
        }
        size = kept;
        return toArray();
    }

    public static boolean contains(int[] values, int value) {
        for (int candidate : values) {
            if (candidate == value) return true;
        }
        return false;
    }
}
