package org.rpm4j.maven;

import java.io.File;
import org.jspecify.annotations.Nullable;
import org.rpm4j.image.ImageBuilder;

/**
 * One {@code <addition>} element of the {@code image} goal. {@code <target>} is its path in the image. It has a
 * {@code <source>}, which is a local file or directory, or a {@code <link>}; with neither it is an empty directory.
 * {@code <mode>} is octal. {@code <owner>} is {@code USER} or {@code USER:GROUP}, and for a source it needs a mode too.
 *
 * @since 1.2
 */
public final class ImageEntry {
    String target = "";

    @Nullable
    File source;

    String link = "";
    String mode = "";
    String owner = "";

    /** Creates an empty entry. Maven calls this constructor and then injects the fields. */
    public ImageEntry() {}

    void addTo(ImageBuilder builder) {
        if (!mode.matches("[0-7]{0,5}"))
            throw new IllegalArgumentException("the mode of " + target + " must be octal, not " + mode);
        int bits = mode.isEmpty() ? 0755 : Integer.parseInt(mode, 8);
        String account = owner.isEmpty() ? "root" : owner;
        if (!link.isEmpty()) {
            if (source != null || !(mode + owner).isEmpty())
                throw new IllegalArgumentException("the link " + target + " cannot have a source, mode or owner");
            builder.addSymlink(target, link);
        } else if (source == null) {
            builder.addDirectory(target, bits, account);
        } else if (!mode.isEmpty()) {
            builder.addFile(target, source.toPath(), bits, account);
        } else if (owner.isEmpty()) {
            builder.addFile(target, source.toPath());
        } else {
            throw new IllegalArgumentException(target + " has an <owner>, so it needs a <mode> too");
        }
    }
}
