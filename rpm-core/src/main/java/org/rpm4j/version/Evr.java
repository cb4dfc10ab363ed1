package org.rpm4j.version;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.format.VersionText;
import org.rpm4j.internal.text.Syntax;

/**
 * The epoch, version and release (EVR) of a package, written {@code [epoch:]version[-release]}. Use it to compare
 * package versions by rpm's rules.
 *
 * <pre>{@code
 * Evr.parse("1.10-1").isNewerThan(Evr.parse("1.9-1")); // true: digits compare as numbers
 * Evr.parse("2.0~rc1-1").isOlderThan(Evr.parse("2.0-1")); // true: a tilde marks a pre-release
 * Evr.parse("1:1.0-1").isNewerThan(Evr.parse("3.0-1")); // true: the epoch is compared first
 * }</pre>
 *
 * <p>A missing epoch counts as 0. The natural order is inconsistent with {@link #equals}, which compares the version
 * and release as text: {@code 1.01} and {@code 1.1} compare as the same version but are not equal.
 *
 * <p>Immutable and thread-safe; {@link #withEpoch} returns a copy.
 */
public final class Evr implements Comparable<Evr> {
    private static final long NO_EPOCH = -1;

    private final long epoch;
    private final String version;
    private final @Nullable String release;

    private Evr(long epoch, String version, @Nullable String release) {
        this.epoch = epoch;
        this.version = requireNonNull(version);
        this.release = release;
    }

    /**
     * Returns a version with no epoch and no release. The text is not parsed or validated; to split it into its parts,
     * use {@link #parse}.
     */
    public static Evr ofVersion(String version) {
        return new Evr(NO_EPOCH, version, null);
    }

    /** Returns a version with no epoch. The arguments are not parsed or validated. */
    public static Evr of(String version, String release) {
        return new Evr(NO_EPOCH, version, requireNonNull(release));
    }

    /**
     * Returns a copy with the given epoch.
     *
     * @throws IllegalArgumentException if the epoch is negative
     */
    public Evr withEpoch(long epoch) {
        if (epoch < 0) throw new IllegalArgumentException("an epoch cannot be negative: " + epoch);
        return new Evr(epoch, version, release);
    }

    /**
     * Parses {@code [epoch:]version[-release]}. The release follows the last dash.
     *
     * @throws IllegalArgumentException if the version is empty, the text has white space, or the epoch is too large
     */
    public static Evr parse(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) <= ' ') throw Syntax.error("version", text, i, "white space is not allowed");
        }
        int start = VersionText.versionStart(text);
        int end = VersionText.versionEnd(text);
        if (start == end) throw Syntax.error("version", text, start, "the version is empty");
        try {
            long epoch = start > 1 ? Long.parseLong(text, 0, start - 1, 10) : NO_EPOCH;
            return new Evr(epoch, text.substring(start, end), end < text.length() ? text.substring(end + 1) : null);
        } catch (NumberFormatException e) {
            throw Syntax.error("version", text, 0, "the epoch is too large");
        }
    }

    /** Returns the epoch, if one was given. */
    public OptionalLong epoch() {
        return epoch == NO_EPOCH ? OptionalLong.empty() : OptionalLong.of(epoch);
    }

    /** Returns the upstream version. */
    public String version() {
        return version;
    }

    /** Returns the release, if one was given. */
    public Optional<String> release() {
        return Optional.ofNullable(release);
    }

    /**
     * Returns whether this version is older than the other. The epoch is compared first, so {@code 1:1.0-1} is not
     * older than {@code 3.0}. When you compare against the version that fixed a bug, include the epoch that the
     * distribution uses.
     */
    public boolean isOlderThan(Evr other) {
        return compareTo(other) < 0;
    }

    /**
     * Returns whether this version is newer than the other. A missing release sorts lowest, so {@code 3.0-1} is newer
     * than {@code 3.0}; for a range that ignores the release, use {@code Dependency.matches}.
     */
    public boolean isNewerThan(Evr other) {
        return compareTo(other) > 0;
    }

    /** Compares epoch, version and release in turn, without allocating. A missing release sorts lowest. */
    @Override
    public int compareTo(Evr other) {
        int order = Long.compare(Math.max(epoch, 0), Math.max(other.epoch, 0));
        if (order == 0) order = RpmVersions.compare(version, other.version);
        if (order != 0) return order;
        if (release == null || other.release == null) return Boolean.compare(release != null, other.release != null);
        return RpmVersions.compare(release, other.release);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Evr that
                && Math.max(epoch, 0) == Math.max(that.epoch, 0)
                && version.equals(that.version)
                && Objects.equals(release, that.release);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * Long.hashCode(Math.max(epoch, 0)) + version.hashCode()) + Objects.hashCode(release);
    }

    /** Returns {@code [epoch:]version[-release]}. */
    @Override
    public String toString() {
        return (epoch == NO_EPOCH ? "" : epoch + ":") + version + (release == null ? "" : "-" + release);
    }
}
