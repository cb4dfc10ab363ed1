package org.rpm4j.header;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.collect.ComputedList;

/**
 * The base class of {@link Header} and {@link SignatureHeader}, which looks up entries by tag number. Immutable.
 *
 * <p>A lookup scans the index and decodes only the requested value. A malformed value causes an
 * {@link UncheckedIOException} wrapping an {@link RpmFormatException}.
 */
public abstract sealed class HeaderSection permits Header, SignatureHeader {
    final HeaderIndex index;
    final TagSelector selector;
    private final @Nullable Window windows;

    /** A byte range of the header that was read separately from the index. The ranges form a linked list. */
    record Window(int start, ByteBuffer bytes, @Nullable Window previous) {}

    HeaderSection(HeaderIndex index, @Nullable Window windows, TagSelector selector) {
        this.index = index;
        this.windows = windows;
        this.selector = selector;
    }

    abstract boolean isSelected(int tag);

    /** Returns the numbers of all tags in stored order, selected or not. */
    public final List<Integer> tags() {
        return new ComputedList<>(index.entries, index::tag);
    }

    /** Returns whether the header has the tag. This works for tags that were not selected, too. */
    public final boolean contains(int tag) {
        return index.find(tag) >= 0;
    }

    /**
     * Returns the entry with the given tag number; empty if the header lacks it.
     *
     * @throws IllegalStateException if the package was opened with a selector that leaves the tag out
     */
    public final Optional<HeaderEntry> entry(int tag) {
        return Optional.ofNullable(find(tag));
    }

    /** Returns the byte offset of the header in the package file. */
    public final long offset() {
        return index.position;
    }

    /**
     * Returns the header as it is stored, starting with its magic number, in a read-only slice.
     *
     * @throws IllegalStateException unless the package was opened with {@link TagSelector#ALL}
     */
    public final ByteBuffer bytes() {
        selector.requireAll(index.source);
        return index.buffer.slice(0, index.length).asReadOnlyBuffer();
    }

    final <T> Optional<T> value(HeaderTag<T> tag) {
        HeaderEntry entry = find(tag.number(), tag.name());
        if (entry == null) return Optional.empty();
        if (!tag.shape.accepts(entry.type()))
            throw entry.malformed("(" + tag + ") is of type " + entry.type() + ", not " + tag.type());
        return entry.count() == 0
                ? Optional.empty()
                : Optional.of(tag.shape.decoder().apply(entry));
    }

    private @Nullable HeaderEntry find(int tag) {
        return find(tag, null);
    }

    private @Nullable HeaderEntry find(int tag, @Nullable String name) {
        if (!isSelected(tag)) {
            throw new IllegalStateException(index.source + " was opened with a TagSelector that leaves out tag "
                    + (name == null ? String.valueOf(tag) : name)
                    + "; add the tag to the selector, or use TagSelector.ALL");
        }
        int entry = index.find(tag);
        if (entry < 0) return null;
        int start = index.start(entry);
        int end = index.end(entry);
        for (Window window = windows; window != null; window = window.previous()) {
            if (start >= window.start()
                    && end - window.start() <= window.bytes().limit()) {
                return new HeaderEntry(index, entry, window.bytes(), start - window.start());
            }
        }
        return new HeaderEntry(index, entry, index.buffer, start);
    }
}
