package org.rpm4j.internal.collect;

import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A read-only list that computes an element each time it is accessed. */
public final class ComputedList<T> extends AbstractList<T> implements RandomAccess {
    private final int size;
    private final IntFunction<T> element;

    public ComputedList(int size, IntFunction<T> element) {
        this.size = size;
        this.element = element;
    }

    /** Returns a view of a list with a function applied to each element. */
    public static <A, B> List<B> map(List<A> list, Function<A, B> value) {
        return new ComputedList<>(list.size(), i -> value.apply(list.get(i)));
    }

    @Override
    public T get(int index) {
        return element.apply(Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
        return size;
    }
}
