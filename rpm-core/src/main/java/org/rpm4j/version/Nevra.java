package org.rpm4j.version;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.format.VersionText;
import org.rpm4j.internal.text.Syntax;

/**
 * The name, epoch, version, release and architecture (NEVRA) that identify a package, written
 * {@code name-[epoch:]version-release.arch}. Immutable; sorts by name, version and architecture.
 */
public final class Nevra implements Comparable<Nevra> {
    private final String name;
    private final Evr evr;
    private final String arch;

    private Nevra(String name, Evr evr, String arch) {
        this.name = name;
        this.evr = evr;
        this.arch = arch;
    }

    /** Returns a NEVRA with the given parts, which are not validated. */
    public static Nevra of(String name, Evr evr, String arch) {
        return new Nevra(requireNonNull(name), requireNonNull(evr), requireNonNull(arch));
    }

    /**
     * Parses {@code name-[epoch:]version-release.arch}, or yum's {@code epoch:name-version-release.arch}. A final
     * {@code .rpm} is ignored, so file names parse too.
     *
     * @throws IllegalArgumentException if a part is missing, or there are two epochs
     */
    public static Nevra parse(String text) {
        int name = VersionText.versionStart(text);
        int end = text.length() - (text.endsWith(".rpm") ? ".rpm".length() : 0);
        int dot = text.lastIndexOf('.', end - 1);
        int release = text.lastIndexOf('-', end - 1);
        int version = text.lastIndexOf('-', release - 1);
        if (version <= name)
            throw Syntax.error("NEVRA", text, Math.max(release, 0), "expected name-version-release.arch");
        if (dot <= release + 1 || dot == end - 1)
            throw Syntax.error("NEVRA", text, release + 1, "expected release.arch");
        String evr = text.substring(version + 1, dot);
        if (name > 0 && VersionText.versionStart(evr) > 0)
            throw Syntax.error("NEVRA", text, version + 1, "it has two epochs");
        try {
            return new Nevra(
                    text.substring(name, version),
                    Evr.parse(text.substring(0, name) + evr),
                    text.substring(dot + 1, end));
        } catch (IllegalArgumentException e) {
            throw Syntax.error("NEVRA", text, version + 1, "expected [epoch:]version-release");
        }
    }

    /** Returns the package name. */
    public String name() {
        return name;
    }

    /** Returns the epoch, version and release. */
    public Evr evr() {
        return evr;
    }

    /** Returns the architecture, which is {@code src} or {@code nosrc} for a source package. */
    public String arch() {
        return arch;
    }

    /** Returns the conventional file name, {@code name-version-release.arch.rpm}, which has no epoch. */
    public String fileName() {
        return name + "-" + evr.version()
                + evr.release().map(release -> "-" + release).orElse("") + "." + arch + ".rpm";
    }

    @Override
    public int compareTo(Nevra other) {
        int order = name.compareTo(other.name);
        if (order == 0) order = evr.compareTo(other.evr);
        return order != 0 ? order : arch.compareTo(other.arch);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Nevra that && name.equals(that.name) && evr.equals(that.evr) && arch.equals(that.arch);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * name.hashCode() + evr.hashCode()) + arch.hashCode();
    }

    /** Returns {@code name-[epoch:]version-release.arch}. */
    @Override
    public String toString() {
        return name + "-" + evr + "." + arch;
    }
}
