package org.rpm4j.repo.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A list of strings that is written, or read, from start to end. Reading past its end throws
 * {@link IndexOutOfBoundsException}.
 */
public final class FlatList {
    private final List<String> values;
    private int position;

    public FlatList(List<String> values) {
        this.values = values;
    }

    public FlatList add(Object... fields) {
        for (Object field : fields) values.add(field.toString());
        return this;
    }

    public FlatList addTexts(Collection<String> texts) {
        add(texts.size());
        values.addAll(texts);
        return this;
    }

    public <T> FlatList addEach(Collection<T> items, Consumer<T> writer) {
        add(items.size());
        items.forEach(writer);
        return this;
    }

    public FlatList addMap(Map<String, List<String>> map) {
        return addEach(map.entrySet(), entry -> add(entry.getKey()).addTexts(entry.getValue()));
    }

    public String next() {
        return values.get(position++);
    }

    public boolean nextFlag() {
        return Boolean.parseBoolean(next());
    }

    public List<String> nextTexts() {
        return nextEach(this::next);
    }

    public <T> List<T> nextEach(Supplier<T> reader) {
        List<T> items = new ArrayList<>();
        for (int left = Integer.parseInt(next()); left > 0; left--) items.add(reader.get());
        return items;
    }

    public Map<String, List<String>> nextMap() {
        Map<String, List<String>> map = new TreeMap<>();
        for (int left = Integer.parseInt(next()); left > 0; left--) map.put(next(), nextTexts());
        return map;
    }
}
