package org.rpm4j.metadata;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The metadata of one file in a package, such as its path, size, mode and digest. It is a view of the header that
 * decodes each attribute on demand. Immutable.
 *
 * <p>The accessors throw {@link UncheckedIOException} if the header is inconsistent, and {@link IllegalStateException}
 * if the package was opened with a selector that leaves out the attribute's tag.
 */
public final class FileInfo {
    private final FileTable table;
    private final int row;

    FileInfo(FileTable table, int row) {
        this.table = table;
        this.row = row;
    }

    /** Returns the file's zero-based index in the header's file arrays. */
    public int index() {
        return row;
    }

    /**
     * Returns the path: absolute in a binary package, a bare name in a source package. The path is untrusted and may
     * contain {@code ..}, so validate it before you use it on a file system.
     */
    public String path() {
        return table.path(row);
    }

    /** Returns the undecoded bytes of the path in a read-only buffer, for paths that are not UTF-8. */
    public ByteBuffer rawPath() {
        return table.rawPath(row);
    }

    /** Returns the size in bytes. */
    public long size() {
        return table.size(row);
    }

    /** Returns the Unix mode: the type and the permission bits. */
    public int mode() {
        return table.modes.get(row).intValue();
    }

    /** Returns the file type, such as regular file, directory or symbolic link. */
    public FileType type() {
        return FileType.ofMode(mode());
    }

    /** Returns the modification time. */
    public Instant modified() {
        return table.times.get(row);
    }

    /** Returns the name of the owner. */
    public String owner() {
        return table.owners.get(row);
    }

    /** Returns the name of the group. */
    public String group() {
        return table.groups.get(row);
    }

    /** Returns a regular file's digest in hexadecimal, computed with {@link RpmMetadata#fileDigestAlgorithm()}. */
    public Optional<String> digest() {
        return present(table.digests.get(row));
    }

    /** Returns a symbolic link's target. */
    public Optional<String> linkTarget() {
        return present(table.links.get(row));
    }

    /**
     * Returns the hard links to this file, including the file itself, in header order. The first call for a package
     * scans its whole file list.
     */
    public List<FileInfo> hardLinks() {
        return table.hardLinks(this);
    }

    /** Returns the language given by {@code %lang}. */
    public Optional<String> language() {
        return present(table.languages.get(row));
    }

    /** Returns the POSIX capabilities given by {@code %caps}. */
    public Optional<String> capabilities() {
        return present(table.capabilities.get(row));
    }

    /** Returns a device node's number, as 256 times the major plus the minor. */
    public OptionalInt deviceNumber() {
        boolean device = type() == FileType.BLOCK_DEVICE || type() == FileType.CHARACTER_DEVICE;
        return device ? OptionalInt.of(table.rdevs.get(row).intValue()) : OptionalInt.empty();
    }

    /** Returns rpm's {@code RPMFILE} bits. */
    public int flags() {
        return table.flags.get(row).intValue();
    }

    /** Returns whether the file is marked {@code %config}. */
    public boolean isConfig() {
        return hasFlag(0);
    }

    /** Returns whether the file is marked {@code %doc}. */
    public boolean isDoc() {
        return hasFlag(1);
    }

    /** Returns whether the file is marked {@code %config(missingok)}. */
    public boolean isMissingOk() {
        return hasFlag(3);
    }

    /** Returns whether the file is marked {@code %config(noreplace)}. */
    public boolean isNoReplace() {
        return hasFlag(4);
    }

    /** Returns whether the file is the spec file of a source package. */
    public boolean isSpecFile() {
        return hasFlag(5);
    }

    /** Returns whether the file is marked {@code %ghost}, and so is not in the payload. */
    public boolean isGhost() {
        return hasFlag(6);
    }

    /** Returns whether the file is marked {@code %license}. */
    public boolean isLicense() {
        return hasFlag(7);
    }

    /** Returns whether the file is marked {@code %readme}. */
    public boolean isReadme() {
        return hasFlag(8);
    }

    /** Returns whether the file is marked {@code %artifact}. */
    public boolean isArtifact() {
        return hasFlag(12);
    }

    private boolean hasFlag(int bit) {
        return (flags() & (1 << bit)) != 0;
    }

    private static Optional<String> present(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(text);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FileInfo that && table.equals(that.table) && row == that.row;
    }

    @Override
    public int hashCode() {
        return row;
    }

    /** Returns the path. */
    @Override
    public String toString() {
        return path();
    }
}
