package org.rpm4j.repo.internal.model;

import java.io.IOException;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Keeps what was parsed from one file as a flat list of strings, so that the next run need not parse it. */
public interface ParseCache {
    ParseCache NONE = new ParseCache() {
        @Override
        public <T> List<T> get(String variant, Codec<T> codec, Parser<T> parser) throws IOException {
            return parser.parse();
        }
    };

    /** Converts an item to strings and back. */
    record Codec<T>(BiConsumer<T, FlatList> writer, Function<FlatList, T> reader) {}

    @FunctionalInterface
    interface Parser<T> {
        List<T> parse() throws IOException;
    }

    /**
     * Returns the stored items, or else parses and stores them. {@code variant} tells apart the results for one file.
     */
    <T> List<T> get(String variant, Codec<T> codec, Parser<T> parser) throws IOException;
}
