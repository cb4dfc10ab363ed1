package org.rpm4j.dependency;

import static java.util.Objects.requireNonNull;
import static org.rpm4j.internal.format.DependencyFlags.EQUAL;
import static org.rpm4j.internal.format.DependencyFlags.GREATER;
import static org.rpm4j.internal.format.DependencyFlags.LESS;
import static org.rpm4j.internal.format.DependencyFlags.MISSING_OK;
import static org.rpm4j.internal.format.DependencyFlags.POST;
import static org.rpm4j.internal.format.DependencyFlags.PRE;
import static org.rpm4j.internal.format.DependencyFlags.PREREQ;
import static org.rpm4j.internal.format.DependencyFlags.RANGE;
import static org.rpm4j.internal.format.DependencyFlags.RPMLIB;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.format.VersionText;
import org.rpm4j.version.Evr;
import org.rpm4j.version.Nevra;

/**
 * One entry of a dependency list: a name with an optional version range, such as {@code glibc >= 2.28}, or a rich
 * expression, such as {@code (a or b)}. Immutable.
 */
public final class Dependency implements Comparable<Dependency> {

    private final String name;
    private final int flags;
    private final String version;

    private Dependency(String name, int flags, String version) {
        this.name = requireNonNull(name);
        this.flags = flags;
        this.version = requireNonNull(version);
    }

    /**
     * Returns a dependency on any version of a name. The name is not parsed or validated; for text such as {@code glibc
     * >= 2.28}, use {@link #parse}.
     */
    public static Dependency named(String name) {
        return new Dependency(name, 0, "");
    }

    /** Returns a dependency on a range of versions. */
    public static Dependency of(String name, Operator operator, Evr evr) {
        return new Dependency(name, operator.bits, evr.toString());
    }

    /**
     * Returns a dependency from the three values that a header stores, without validating them.
     *
     * @param flags rpm's {@code RPMSENSE} bits
     * @param version {@code [epoch:]version[-release]}, or empty for none
     */
    public static Dependency of(String name, int flags, String version) {
        return new Dependency(name, flags, version);
    }

    /**
     * Parses {@code name}, {@code name OP version} or a rich expression in parentheses.
     *
     * @throws IllegalArgumentException if the text is none of these; the message gives the position
     */
    public static Dependency parse(String text) {
        Expression expression = Expression.parse(text);
        return expression instanceof Expression.Simple simple && !text.strip().startsWith("(")
                ? simple.dependency()
                : named(expression.toString());
    }

    /** Returns the name, the path, or the whole text of a rich expression. */
    public String name() {
        return name;
    }

    /** Returns the comparison operator; empty if the dependency has no version range. */
    public Optional<Operator> operator() {
        return isVersioned() ? Operator.ofBits(flags & RANGE) : Optional.empty();
    }

    /** Returns the version that bounds the range, if there is one. */
    public Optional<Evr> evr() {
        if (!isVersioned()) return Optional.empty();
        try {
            return Optional.of(Evr.parse(version));
        } catch (IllegalArgumentException malformed) {
            // Real packages contain malformed versions, and rpm still compares them.
            return Optional.of(Evr.ofVersion(version));
        }
    }

    /** Returns rpm's {@code RPMSENSE} bits, which encode the operator and qualifiers such as {@code Requires(pre)}. */
    public int flags() {
        return flags;
    }

    /** Returns whether the dependency has both a comparison and a version. */
    public boolean isVersioned() {
        return (flags & RANGE) != 0 && !version.isEmpty();
    }

    /** Returns whether this is a rich (boolean) dependency, such as {@code (a or b)}. */
    public boolean isRich() {
        return name.startsWith("(");
    }

    /**
     * Returns whether this is an {@code rpmlib(...)} dependency on a feature of rpm itself, which no package provides.
     */
    public boolean isRpmlib() {
        return (flags & RPMLIB) != 0 || name.startsWith("rpmlib(");
    }

    /**
     * Returns whether the install scriptlets need this dependency: {@code Requires(pre)}, {@code Requires(post)} or
     * {@code PreReq}.
     */
    public boolean isPrerequisite() {
        return (flags & (PRE | POST | PREREQ)) != 0 && !isRpmlib();
    }

    /** Returns whether this is a {@code Requires(missingok)}, which is allowed to stay unsatisfied. */
    public boolean isMissingOk() {
        return (flags & MISSING_OK) != 0;
    }

    /**
     * Returns the dependency as a tree. A rich one is parsed on each call; any other is one {@link Expression.Simple}.
     *
     * @throws IllegalArgumentException if a rich dependency is malformed; the message gives the position
     */
    public Expression expression() {
        return isRich() ? Expression.parse(name) : new Expression.Simple(toString(), this);
    }

    /**
     * Returns whether a package has this name and a version in this range, by the rules of {@link #overlaps}, as in
     * {@code Dependency.parse("openssl < 1:3.0.7").matches(rpm.nevra())}. The package's other provides are not
     * considered.
     */
    public boolean matches(Nevra nevra) {
        return overlaps(of(nevra.name(), Operator.EQUAL, nevra.evr()));
    }

    /**
     * Returns whether the names are equal and some version lies in both ranges: that is, whether a provide satisfies a
     * requirement. As in rpm, a side with no range matches any, a missing epoch is 0, and a side with no release
     * matches every release of its version.
     *
     * <p>A rich dependency is compared as plain text, not evaluated. The test is symmetric, and allocates nothing.
     */
    public boolean overlaps(Dependency other) {
        if (!name.equals(other.name)) return false;
        if (!isVersioned() || !other.isVersioned()) return true;
        if ((flags & other.flags & (LESS | GREATER)) != 0) return true;
        String a = version;
        String b = other.version;
        int aStart = VersionText.versionStart(a);
        int bStart = VersionText.versionStart(b);
        int aEnd = VersionText.versionEnd(a);
        int bEnd = VersionText.versionEnd(b);
        int order = VersionText.compareEpochs(a, aStart, b, bStart);
        if (order == 0) order = VersionText.compare(a, aStart, aEnd, b, bStart, bEnd);
        if (order == 0) {
            boolean aRelease = aEnd + 1 < a.length();
            boolean bRelease = bEnd + 1 < b.length();
            if (aRelease != bRelease) return ((aRelease ? other.flags : flags) & EQUAL) != 0;
            if (aRelease) order = VersionText.compare(a, aEnd + 1, a.length(), b, bEnd + 1, b.length());
        }
        if (order == 0) return (flags & other.flags & EQUAL) != 0;
        return order < 0
                ? (flags & GREATER) != 0 || (other.flags & LESS) != 0
                : (flags & LESS) != 0 || (other.flags & GREATER) != 0;
    }

    /**
     * Orders by name, then by the text of the version, then by flags. This order is for display only: it does not
     * compare versions by rpm's rules. To match version ranges, use {@link #overlaps}.
     */
    @Override
    public int compareTo(Dependency other) {
        int order = name.compareTo(other.name);
        if (order == 0) order = version.compareTo(other.version);
        return order != 0 ? order : Integer.compare(flags, other.flags);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Dependency that
                && flags == that.flags
                && name.equals(that.name)
                && version.equals(that.version);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * name.hashCode() + version.hashCode()) + flags;
    }

    /** Returns the dependency as rpm prints it, such as {@code glibc >= 2.28}. */
    @Override
    public String toString() {
        if ((flags & RANGE) == 0 && version.isEmpty()) return name;
        StringBuilder text = new StringBuilder(name);
        if ((flags & RANGE) != 0) text.append(' ');
        if ((flags & LESS) != 0) text.append('<');
        if ((flags & GREATER) != 0) text.append('>');
        if ((flags & EQUAL) != 0) text.append('=');
        if (!version.isEmpty()) text.append(' ').append(version);
        return text.toString();
    }
}
