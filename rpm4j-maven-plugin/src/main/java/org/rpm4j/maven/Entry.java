package org.rpm4j.maven;

import java.io.File;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.write.FileOptions;
import org.rpm4j.write.RpmBuilder;

/**
 * One {@code <file>} element in the {@code <files>} parameter of the {@code package} goal. {@code <target>} is the
 * absolute path at which it is installed. It needs exactly one of {@code <source>} (a local file or directory tree),
 * {@code <link>} (the target of a symbolic link), or a {@code <type>} of {@code dir} or {@code ghost}. The other types
 * are {@code config}, {@code noreplace}, {@code doc} and {@code license}. {@code <mode>} is octal, and {@code <owner>}
 * and {@code <group>} default to root.
 *
 * @since 1.1
 */
public final class Entry {
    private @Nullable File source;
    private String target = "";
    private String link = "";
    private String type = "";
    private String mode = "";
    private String owner = "root";
    private String group = "root";

    /** Creates an empty entry. Maven calls this constructor and then injects the fields. */
    public Entry() {}

    void addTo(RpmBuilder builder) {
        if (Stream.of(source != null, !link.isEmpty(), type.matches("dir|ghost"))
                        .filter(given -> given)
                        .count()
                != 1)
            throw new IllegalArgumentException(
                    "the file " + target + " needs just one of a <source>, a <link>, and the <type> dir or ghost");
        if (!link.isEmpty()) {
            builder.addSymlink(target, link, this::apply);
        } else if (type.equals("dir")) {
            builder.addFolder(target, this::apply);
        } else if (source == null) {
            builder.addGhost(target, this::apply);
        } else if (source.isDirectory()) {
            builder.addTree(target, source.toPath(), this::apply);
        } else {
            builder.addFile(target.endsWith("/") ? target + source.getName() : target, source.toPath(), this::apply);
        }
    }

    private void apply(FileOptions options) {
        if (!mode.matches("[0-7]{0,5}"))
            throw new IllegalArgumentException("the mode of " + target + " must be octal, not " + mode);
        if (!mode.isEmpty()) options.mode(Integer.parseInt(mode, 8));
        options.owner(owner).group(group);
        switch (type) {
            case "config" -> options.config();
            case "noreplace" -> options.noReplace();
            case "doc" -> options.doc();
            case "license" -> options.license();
            case "", "dir", "ghost" -> {}
            default ->
                throw new IllegalArgumentException("the type of " + target
                        + " must be config, noreplace, doc, license, dir or ghost, not " + type);
        }
    }
}
