package org.rpm4j.repo;

import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.ComputedList;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.version.Nevra;

/** A package as resolution sees it: its identity, its dependencies and where it comes from. Immutable, and equal only to itself. */
public final class RpmPackage {
    /** The tags that {@link #of} needs. */
    public static final TagSelector TAGS =
            TagSelector.DEPENDENCIES.with(Tag.SUMMARY, Tag.DESCRIPTION, Tag.URL, Tag.LICENSE);

    private final Nevra nevra;
    private final String sourceRpm;
    private final String location;
    private final Map<DependencyKind, List<Dependency>> dependencies = new EnumMap<>(DependencyKind.class);
    final List<Dependency> orderHints;
    final List<String> files;

    private RpmPackage(RpmMetadata rpm) {
        nevra = rpm.nevra();
        sourceRpm = rpm.sourceRpm().orElse("");
        location = rpm.location();
        for (DependencyKind kind : DependencyKind.values()) dependencies.put(kind, List.copyOf(rpm.dependencies(kind)));
        orderHints = List.copyOf(rpm.orderHints());
        List<FileInfo> all = rpm.files();
        files = new ComputedList<>(all.size(), i -> all.get(i).path());
    }

    /**
     * Takes a package from its headers.
     *
     * @throws IllegalStateException if they were read with fewer tags than {@link #TAGS}
     * @throws UncheckedIOException if a value is malformed
     */
    public static RpmPackage of(RpmMetadata rpm) {
        return new RpmPackage(rpm);
    }

    /** Returns the name, version and architecture. */
    public Nevra nevra() {
        return nevra;
    }

    /** Returns the name. */
    public String name() {
        return nevra.name();
    }

    /** Returns whether this is a source or nosrc package. */
    public boolean isSource() {
        return nevra.arch().equals("src") || nevra.arch().equals("nosrc");
    }

    /** Returns the file name of the source package that this was built from. */
    public Optional<String> sourceRpm() {
        return sourceRpm.isEmpty() ? Optional.empty() : Optional.of(sourceRpm);
    }

    /** Returns the path or URL of the package file. */
    public Optional<String> location() {
        return Optional.of(location);
    }

    /** Returns the dependencies of one kind. */
    public List<Dependency> dependencies(DependencyKind kind) {
        return dependencies.getOrDefault(kind, List.of());
    }

    /** Returns the NEVRA. */
    @Override
    public String toString() {
        return nevra.toString();
    }
}
