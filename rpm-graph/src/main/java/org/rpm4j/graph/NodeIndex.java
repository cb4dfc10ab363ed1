package org.rpm4j.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Maps nodes to consecutive numbers in insertion order, using far less memory than a map of boxed integers. */
final class NodeIndex<N> {
    private static final int MAX_PROBES = 24;

    private final ArrayList<N> list;
    /** Open addressing: a slot holds a node's number plus one. */
    private int[] slots;
    /**
     * Nodes that exceeded the probe limit, as they can in a hash collision attack. HashMap stays fast on those by
     * turning their bucket into a tree.
     */
    private final Map<N, Integer> overflow;

    NodeIndex() {
        list = new ArrayList<>();
        slots = new int[16];
        overflow = new HashMap<>();
    }

    NodeIndex(NodeIndex<N> other) {
        list = new ArrayList<>(other.list);
        slots = other.slots.clone();
        overflow = new HashMap<>(other.overflow);
    }

    int size() {
        return list.size();
    }

    N get(int number) {
        return list.get(number);
    }

    List<N> all() {
        return Collections.unmodifiableList(list);
    }

    List<N> at(int[] numbers) {
        List<N> nodes = new ArrayList<>(numbers.length);
        for (int number : numbers) nodes.add(list.get(number));
        return Collections.unmodifiableList(nodes);
    }

    /** Returns the node's number, or -1. */
    int find(N node) {
        int home = home(node);
        for (int i = 0; i < MAX_PROBES; i++) {
            int number = slots[(home + i) & (slots.length - 1)] - 1;
            if (number < 0 || list.get(number).equals(node)) return number;
        }
        return overflow.getOrDefault(node, -1);
    }

    int require(N node) {
        int number = find(node);
        if (number < 0) throw new IllegalArgumentException(node + " is not a node of this graph");
        return number;
    }

    /** Returns the node's number, adding the node if it is new. */
    int add(N node) {
        int number = find(node);
        if (number >= 0) return number;
        list.add(node);
        if (list.size() * 2 > slots.length) {
            slots = new int[slots.length * 2];
            overflow.clear();
            for (int i = 0; i < list.size() - 1; i++) place(i);
        }
        place(list.size() - 1);
        return list.size() - 1;
    }

    private void place(int number) {
        int home = home(list.get(number));
        for (int i = 0; i < MAX_PROBES; i++) {
            int slot = (home + i) & (slots.length - 1);
            if (slots[slot] == 0) {
                slots[slot] = number + 1;
                return;
            }
        }
        overflow.put(list.get(number), number);
    }

    private int home(N node) {
        return (node.hashCode() * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(slots.length - 1);
    }
}
