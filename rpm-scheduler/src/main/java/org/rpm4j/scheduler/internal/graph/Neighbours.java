package org.rpm4j.scheduler.internal.graph;

import java.util.AbstractCollection;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A set of nodes in the order they were added. Most nodes have a few, for which a list is far cheaper than a hash set.
 */
public final class Neighbours extends AbstractCollection<Node> {
    private static final int MAX_LINEAR_SEARCH_SIZE = 64;
    private static final Node[] NONE = new Node[0];

    private Node[] nodes = NONE;
    private int size;
    /** Created lazily, when a large set is first searched. */
    private @Nullable Set<Node> index;

    /** Adds a node without checking for duplicates. */
    void append(Node node) {
        if (size == nodes.length) nodes = Arrays.copyOf(nodes, Math.max(2, size * 2));
        nodes[size++] = node;
        if (index != null) index.add(node);
    }

    boolean has(Node node) {
        if (size <= MAX_LINEAR_SEARCH_SIZE) return placeOf(node) >= 0;
        if (index == null) index = new HashSet<>(this);
        return index.contains(node);
    }

    void delete(Node node) {
        int place = placeOf(node);
        if (place < 0) return;
        System.arraycopy(nodes, place + 1, nodes, place, --size - place);
        if (index != null) index.remove(node);
    }

    private int placeOf(Node node) {
        int place = size - 1;
        while (place >= 0 && !nodes[place].equals(node)) place--;
        return place;
    }

    @Override
    public Iterator<Node> iterator() {
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < size;
            }

            @Override
            public Node next() {
                if (next >= size) throw new NoSuchElementException();
                return nodes[next++];
            }
        };
    }

    @Override
    public int size() {
        return size;
    }
}
