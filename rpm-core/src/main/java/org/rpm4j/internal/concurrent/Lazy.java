package org.rpm4j.internal.concurrent;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A thread-safe value that is computed once, on first use. */
public final class Lazy<T> {
    private final Supplier<T> compute;
    private volatile @Nullable T value;

    public Lazy(Supplier<T> compute) {
        this.compute = compute;
    }

    public T get() {
        T known = value;
        if (known != null) return known;
        synchronized (this) {
            known = value;
            if (known == null) known = compute.get();
            value = known;
            return known;
        }
    }
}
