package org.rpm4j.installed;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.version.Nevra;

/**
 * An installed file that differs from its package's metadata, like one line of {@code rpm -V} output. Immutable.
 *
 * @since 1.1
 */
public final class ChangedFile {
    private static final String COLUMNS = "SM5DLUGTP";
    private static final String KINDS = "dcsmnglra";

    private final Nevra owner;
    private final String path;

    /** The letters of all the file's flags, such as c for %config and d for %doc. */
    private final String kinds;

    private final boolean replaced;
    private final Set<Attribute> differing;
    private final Set<Attribute> unread;
    private final boolean missing;
    private final String failureReason;

    /** A file attribute that verification can report, in the column order of {@code rpm -V}: {@code SM5DLUGTP}. */
    public enum Attribute {
        SIZE,
        MODE,
        DIGEST,
        DEVICE,
        LINK_TARGET,
        OWNER,
        GROUP,
        TIME,
        CAPABILITIES
    }

    private ChangedFile(
            Nevra owner,
            String path,
            String kinds,
            boolean replaced,
            Set<Attribute> differing,
            Set<Attribute> unread,
            boolean missing,
            String failureReason) {
        this.owner = owner;
        this.path = path;
        this.kinds = kinds;
        this.replaced = replaced;
        this.differing = inOrder(differing);
        this.unread = inOrder(unread);
        this.missing = missing;
        this.failureReason = failureReason;
    }

    private static Set<Attribute> inOrder(Set<Attribute> attributes) {
        return attributes.isEmpty() ? Set.of() : Collections.unmodifiableSet(EnumSet.copyOf(attributes));
    }

    /** Returns an entry with no differences recorded yet. */
    static ChangedFile intact(Nevra owner, FileInfo file, boolean replaced) {
        boolean[] marks = {
            file.isDoc(),
            file.isConfig(),
            file.isSpecFile(),
            file.isMissingOk(),
            file.isNoReplace(),
            file.isGhost(),
            file.isLicense(),
            file.isReadme(),
            file.isArtifact()
        };
        StringBuilder kinds = new StringBuilder();
        for (int i = 0; i < marks.length; i++) {
            if (marks[i]) kinds.append(KINDS.charAt(i));
        }
        return new ChangedFile(owner, file.path(), kinds.toString(), replaced, Set.of(), Set.of(), false, "");
    }

    ChangedFile missing(String reason) {
        return new ChangedFile(owner, path, kinds, replaced, differing, unread, true, reason);
    }

    ChangedFile unreachable(String reason) {
        return new ChangedFile(owner, path, kinds, replaced, differing, EnumSet.allOf(Attribute.class), false, reason);
    }

    ChangedFile compared(Set<Attribute> different, Set<Attribute> notCompared) {
        return new ChangedFile(owner, path, kinds, replaced, different, notCompared, missing, failureReason);
    }

    /** Returns the package that owns the file. */
    public Nevra owner() {
        return owner;
    }

    /** Returns the file's absolute path within the inspected system. */
    public String path() {
        return path;
    }

    /** Returns whether the file is missing. */
    public boolean isMissing() {
        return missing;
    }

    /** Returns whether the file is marked {@code %config}, in which case local changes are expected. */
    public boolean isConfig() {
        return kinds.contains("c");
    }

    /**
     * Returns whether the file is marked {@code %ghost}.
     *
     * @since 1.2
     */
    public boolean isGhost() {
        return kinds.contains("g");
    }

    /**
     * Returns whether the file was overwritten by the forced installation of another package. Such a file is checked
     * only for existence.
     */
    public boolean isReplaced() {
        return replaced;
    }

    /**
     * Returns whether this file would make {@code rpm -V} fail. That is true of every changed file except a replaced
     * file that still exists.
     */
    public boolean isFailure() {
        return missing || !differing.isEmpty() || !unread.isEmpty();
    }

    /** Returns the attributes that differ from the package's metadata. */
    public Set<Attribute> differences() {
        return differing;
    }

    /** Returns the attributes that could not be compared, usually because permission was denied. */
    public Set<Attribute> unread() {
        return unread;
    }

    /** Returns the line that {@code rpm -V} prints. */
    @Override
    public String toString() {
        StringBuilder columns = new StringBuilder();
        for (Attribute attribute : Attribute.values())
            columns.append(
                    unread.contains(attribute)
                            ? '?'
                            : differing.contains(attribute) ? COLUMNS.charAt(columns.length()) : '.');
        return (missing ? "missing " : columns) + "  " + (kinds + " ").charAt(0) + " " + path
                + (failureReason.isEmpty() ? "" : " (" + failureReason + ")") + (replaced ? " (replaced)" : "");
    }
}
