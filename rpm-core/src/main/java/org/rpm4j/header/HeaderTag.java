package org.rpm4j.header;

/**
 * The base class of {@link Tag} and {@link SignatureTag}. A tag has a number, a name and a value type. Immutable.
 *
 * @param <T> the Java type of the value
 */
public abstract sealed class HeaderTag<T> permits Tag, SignatureTag {
    private final int number;
    private final String name;
    final Shape<T> shape;

    HeaderTag(int number, String name, Shape<T> shape) {
        this.number = number;
        this.name = name;
        this.shape = shape;
    }

    /** Returns the number under which a header stores the tag. */
    public final int number() {
        return number;
    }

    /** Returns rpm's name for the tag, such as {@code BUILDTIME}. */
    public final String name() {
        return name;
    }

    /** Returns the type in which rpm stores the value. */
    public final EntryType type() {
        return shape.type();
    }

    @Override
    public final String toString() {
        return name;
    }
}
