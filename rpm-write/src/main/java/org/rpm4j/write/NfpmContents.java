package org.rpm4j.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.write.internal.layout.LocalFiles;
import org.rpm4j.write.internal.layout.PackedFile;
import org.rpm4j.write.internal.nfpm.SourcePattern;
import org.rpm4j.write.internal.nfpm.YamlMapping;

/** Adds the {@code contents} of an nfpm.yaml to a builder. */
record NfpmContents(RpmBuilder builder, Path base, int umask, boolean globbing) {
    private static final Pattern TYPE = Pattern.compile(
            "|file|dir|tree|symlink|ghost|doc|licen[cs]e|readme|config(\\|noreplace)?(\\|missingok)?(\\|tree)?");

    /** Adds one entry, and returns the builder. */
    RpmBuilder add(YamlMapping entry) throws IOException {
        boolean expand = entry.flag("expand");
        String source = expand ? entry.expanded("src").strip() : entry.text("src");
        String written = expand ? entry.expanded("dst").strip() : entry.text("dst");
        String target = ("/" + written).replaceAll("/(\\.?/)+", "/");
        String type = entry.text("type");
        if (!entry.text("packager").matches("|rpm")) {
            if (!NfpmManifest.OTHER_FORMATS.contains(entry.text("packager")))
                throw entry.error("packager", Syntax.quote(entry.text("packager")) + " is unknown");
            entry.ignore("file_info", "disown_subtree");
            return builder;
        }
        if (written.isEmpty()) throw entry.error("dst", "is needed");
        if (!TYPE.matcher(type).matches()) throw entry.error("type", Syntax.quote(type) + " is unknown");
        YamlMapping info = entry.child("file_info");
        if (type.equals("ghost")) return builder.addGhost(target, options(info, 0644, 0));
        if (type.equals("dir")) {
            Path model = base.resolve(source);
            return builder.addFolder(
                    target, options(info, !source.isEmpty() && Files.isDirectory(model) ? modeOf(model) : 0755, 0));
        }
        if (source.isEmpty()) throw entry.error("src", "is needed");
        if (type.equals("symlink")) return builder.addSymlink(target, source, options(info, 0777, 0));
        if (type.endsWith("tree")) {
            if (!Files.isDirectory(base.resolve(source)))
                throw entry.error("src", Syntax.quote(source) + " is not a directory");
            addTree(target.replaceFirst("/$", ""), base.resolve(source).toRealPath(), info, flags(type));
            return builder;
        }
        Map<String, Path> files = SourcePattern.expand(base, source, target, globbing);
        if (files.isEmpty()) throw entry.error("src", Syntax.quote(source) + " matches no file");
        int rank = files.size() == 1 && Files.isRegularFile(base.resolve(source))
                ? DeclaredPaths.SINGLE
                : DeclaredPaths.rankOfTree(target);
        for (Map.Entry<String, Path> file : files.entrySet())
            addFile(file.getKey(), file.getValue(), info, flags(type), rank);
        return builder;
    }

    private void addTree(String target, Path top, YamlMapping info, int flags) throws IOException {
        try (Stream<Path> walk = Files.walk(top)) {
            for (Path file : walk.toList()) {
                String path = file.equals(top) ? target : target + "/" + LocalFiles.text(top.relativize(file), file);
                if (!Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
                    addFile(path, file, info, flags, DeclaredPaths.rankOfTree(target));
                } else if (!SystemDirectories.contains(path)) {
                    builder.addFolder(
                            path,
                            options(info, modeOf(file), 0)
                                    .andThen(options -> options.rank = DeclaredPaths.rankOfTree(target)));
                }
            }
        }
    }

    /**
     * Adds a file. A symbolic link is packaged as a link without flags, unless it is marked as doc, license or readme,
     * in which case it is followed.
     */
    private void addFile(String path, Path file, YamlMapping info, int flags, int rank) throws IOException {
        Consumer<FileOptions> ranked = options -> options.rank = rank;
        if (Files.isSymbolicLink(file) && (flags & (PackedFile.DOC | PackedFile.LICENSE | PackedFile.README)) == 0) {
            builder.addSymlink(
                    path, LocalFiles.linkTarget(file), options(info, 0777, 0).andThen(ranked));
        } else {
            builder.addFile(path, file, options(info, modeOf(file), flags).andThen(ranked));
        }
    }

    private int modeOf(Path file) throws IOException {
        OptionalInt mode = LocalFiles.modeOf(file);
        if (mode.isEmpty()) return Files.isDirectory(file) ? 0755 : 0644;
        return mode.getAsInt() & ~umask;
    }

    private static int flags(String type) {
        return Stream.of(type.split("\\|", -1))
                .mapToInt(word -> switch (word) {
                    case "config" -> PackedFile.CONFIG;
                    case "noreplace" -> PackedFile.NO_REPLACE;
                    case "missingok" -> PackedFile.MISSING_OK;
                    case "doc" -> PackedFile.DOC;
                    case "license", "licence" -> PackedFile.LICENSE;
                    case "readme" -> PackedFile.README;
                    default -> 0;
                })
                .reduce(0, (a, b) -> a | b);
    }

    private Consumer<FileOptions> options(YamlMapping info, int defaultMode, int flags) {
        // Parsed as decimal, 644 and 755 would set the sticky bit and unintended permissions.
        if (info.text("mode").matches("[1-7][0-7]{2,3}") && info.number("mode").orElse(0) > 0777)
            throw info.error("mode", "is decimal; write 0" + info.text("mode"));
        int mode = info.number("mode").orElse(0);
        if (info.text("mode").matches("[1-7][0-7]*"))
            builder.warnings.add(info.describe(
                    "mode", "is decimal, and means 0" + Integer.toOctalString(mode) + "; an octal mode starts with 0"));
        return options -> {
            options.flag(flags).language(info.text("lang")).mode(mode == 0 ? defaultMode : mode);
            info.time("mtime").ifPresent(options::modified);
            if (!info.text("owner").isEmpty()) options.owner(info.text("owner"));
            if (!info.text("group").isEmpty()) options.group(info.text("group"));
        };
    }
}
