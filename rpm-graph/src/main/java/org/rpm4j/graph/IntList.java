package org.rpm4j.graph;

import java.util.Arrays;

/** A growable list of primitive ints, also used as a stack and as a queue. */
final class IntList {
    private int[] values = new int[16];
    private int size;

    static int[] identity(int size) {
        int[] values = new int[size];
        Arrays.setAll(values, i -> i);
        return values;
    }

    static int[] filled(int size, int value) {
        int[] values = new int[size];
        Arrays.fill(values, value);
        return values;
    }

    /** Returns the inverse of a permutation: the index at which each number appears. */
    static int[] inverse(int[] permutation) {
        int[] place = new int[permutation.length];
        for (int i = 0; i < permutation.length; i++) place[permutation[i]] = i;
        return place;
    }

    void add(int value) {
        if (size == values.length) values = Arrays.copyOf(values, size + (size >> 1));
        values[size++] = value;
    }

    int get(int index) {
        return values[index];
    }

    int pop() {
        return values[--size];
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    int[] toArray() {
        return Arrays.copyOf(values, size);
    }
}
