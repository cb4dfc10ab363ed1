package org.rpm4j.write;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.Syntax;

/**
 * The compression algorithm and level of a package's payload. Immutable.
 *
 * @since 1.1
 */
public final class Compression {
    /** No compression. */
    public static final Compression NONE = new Compression("", 0);

    /**
     * gzip at level 6, which every version of rpm can read. The compressed bytes depend on the JDK's zlib
     * implementation.
     */
    public static final Compression GZIP = new Compression("gzip", 6);

    /** xz at level 6. It needs about 200 MB of heap for each core that it uses. */
    public static final Compression XZ = new Compression("xz", 6);

    /** zstd at level 10, for rpm 4.14 and later. */
    public static final Compression ZSTD = new Compression("zstd", 10);

    final String codec;
    final int level;

    private Compression(String codec, int level) {
        this.codec = codec;
        this.level = level;
    }

    /**
     * Parses {@code none}, {@code gzip}, {@code xz} or {@code zstd}, optionally followed by a level, as in
     * {@code zstd:19}.
     *
     * @throws IllegalArgumentException if the name or the level is invalid
     */
    public static Compression parse(String text) {
        String[] parts = text.split(":", 2);
        Optional<Compression> named = Stream.of(NONE, GZIP, XZ, ZSTD)
                .filter(known -> known.toString().split(":", 2)[0].equals(parts[0]))
                .findFirst();
        if (named.isEmpty() || (parts.length == 2 && !parts[1].matches("[0-9]{1,2}")))
            throw new IllegalArgumentException(
                    "a compression is none, gzip, xz or zstd, alone or as in zstd:19, not " + Syntax.quote(text));
        return parts.length == 1 ? named.get() : named.get().atLevel(Integer.parseInt(parts[1]));
    }

    /**
     * Returns a compression with the same algorithm and the given level.
     *
     * @param level from 1 to 9 for gzip and xz, or from 1 to 19 for zstd
     * @throws IllegalArgumentException if the level is out of range, or this is {@link #NONE}
     */
    public Compression atLevel(int level) {
        if (codec.isEmpty() || level < 1 || level > (codec.equals("zstd") ? 19 : 9))
            throw new IllegalArgumentException(
                    "there is no level " + level + " of " + (codec.isEmpty() ? "no compression" : codec));
        return new Compression(codec, level);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Compression that && codec.equals(that.codec) && level == that.level;
    }

    @Override
    public int hashCode() {
        return 31 * codec.hashCode() + level;
    }

    /** Returns the form that {@link #parse} accepts, such as {@code gzip:6}. */
    @Override
    public String toString() {
        return codec.isEmpty() ? "none" : codec + ":" + level;
    }
}
