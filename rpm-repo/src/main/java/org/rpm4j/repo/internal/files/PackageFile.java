package org.rpm4j.repo.internal.files;

import java.util.List;
import org.rpm4j.header.Tag;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/** A file of a package, with its colour: 1 for a 32-bit ELF file, 2 for a 64-bit one, and otherwise 0. */
public record PackageFile(RpmMetadata rpm, FileInfo file, long color) {
    public static List<PackageFile> of(RpmMetadata rpm) {
        List<Long> colors = rpm.header().get(Tag.FILE_COLORS).orElse(List.of());
        return rpm.files().stream()
                .map(file ->
                        new PackageFile(rpm, file, file.index() < colors.size() ? colors.get(file.index()) & 3 : 0))
                .toList();
    }

    /** Returns whether two files can share a path as they are. */
    public boolean agreesWith(PackageFile other) {
        return file.isGhost() || other.file.isGhost() || identity().equals(other.identity());
    }

    /**
     * Returns whether rpm refuses both at one path. Of two ELF files that differ in word size, it keeps the 64-bit one
     * instead.
     */
    public boolean conflictsWith(PackageFile other) {
        return !agreesWith(other) && (color == 0 || other.color == 0 || color == other.color);
    }

    private List<Object> identity() {
        return List.of(
                file.type() == FileType.SYMLINK ? 0 : file.mode(),
                file.owner(),
                file.group(),
                file.digest(),
                file.linkTarget(),
                file.deviceNumber());
    }

    public String describeConflictWith(PackageFile other) {
        return "file " + file.path() + " of " + rpm.nevra() + " conflicts with "
                + (file.path().equals(other.file.path()) ? "that" : other.file.path()) + " of " + other.rpm.nevra();
    }
}
