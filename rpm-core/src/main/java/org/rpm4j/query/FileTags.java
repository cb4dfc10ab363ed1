package org.rpm4j.query;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.collect.ComputedList;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;

/** The computed tags that have a value for each file. */
final class FileTags {
    private FileTags() {}

    static List<String> paths(RpmMetadata rpm) {
        return ComputedList.map(rpm.files(), FileInfo::path);
    }

    /** Returns the paths of the files that an installation actually put on disk. */
    static List<String> installedPaths(RpmMetadata rpm) {
        List<Long> states = rpm.header().get(Tag.FILE_STATES).orElse(List.of());
        // The states 0 and 3 are "normal" and "net shared".
        return rpm.files().stream()
                .filter(file -> file.index() < states.size()
                        && (states.get(file.index()) == 0 || states.get(file.index()) == 3))
                .map(FileInfo::path)
                .toList();
    }

    /** Returns the paths from before a relocation. */
    static List<String> originalPaths(RpmMetadata rpm) {
        List<String> names = rpm.header().get(Tag.ORIG_BASE_NAMES).orElse(List.of());
        List<String> directories = dictionaryValues(rpm, names.size(), Tag.ORIG_DIR_INDEXES, Tag.ORIG_DIR_NAMES);
        return new ComputedList<>(names.size(), i -> directories.get(i) + names.get(i));
    }

    /** Returns BASENAMES, DIRNAMES or DIRINDEXES. Like rpm, it derives them from the full paths of an old package. */
    static List<?> split(RpmMetadata rpm, String name) {
        if (rpm.header().contains(Tag.BASE_NAMES)) return StoredTags.values(rpm, name);
        if (name.equals("BASENAMES"))
            return ComputedList.map(paths(rpm), path -> path.substring(path.lastIndexOf('/') + 1));
        Map<String, Long> directories = new LinkedHashMap<>();
        List<Long> indexes = new ArrayList<>();
        for (String path : paths(rpm))
            indexes.add(directories.computeIfAbsent(
                    path.substring(0, path.lastIndexOf('/') + 1), key -> (long) directories.size()));
        return name.equals("DIRNAMES") ? List.copyOf(directories.keySet()) : indexes;
    }

    static List<String> classes(RpmMetadata rpm) {
        return fileDescriptions(rpm, Tag.FILE_CLASS, Tag.CLASS_DICT, file -> switch (file.type()) {
            case BLOCK_DEVICE -> "block special";
            case CHARACTER_DEVICE -> "character special";
            case DIRECTORY -> "directory";
            case FIFO -> "fifo (named pipe)";
            case SOCKET -> "socket";
            case SYMLINK -> "symbolic link to `" + file.linkTarget().orElse("") + "'";
            case REGULAR, UNKNOWN -> "";
        });
    }

    static List<String> mediaTypes(RpmMetadata rpm) {
        return fileDescriptions(rpm, Tag.FILE_MIME_INDEX, Tag.MIME_DICT, file -> switch (file.type()) {
            case BLOCK_DEVICE -> "inode/blockdevice";
            case CHARACTER_DEVICE -> "inode/chardevice";
            case DIRECTORY -> "inode/directory";
            case FIFO -> "inode/fifo";
            case SOCKET -> "inode/socket";
            case SYMLINK -> "inode/symlink";
            case REGULAR, UNKNOWN -> "";
        });
    }

    private static List<String> fileDescriptions(
            RpmMetadata rpm,
            Tag<List<Long>> indexTag,
            Tag<List<String>> dictionaryTag,
            Function<FileInfo, String> byType) {
        List<String> stored = dictionaryValues(rpm, rpm.files().size(), indexTag, dictionaryTag);
        return ComputedList.map(
                rpm.files(),
                file -> stored.get(file.index()).isEmpty() ? byType.apply(file) : stored.get(file.index()));
    }

    private static List<String> dictionaryValues(
            RpmMetadata rpm, int rows, Tag<List<Long>> indexTag, Tag<List<String>> dictionaryTag) {
        List<String> dictionary = rpm.header().get(dictionaryTag).orElse(List.of());
        List<Long> indexes = rpm.header().get(indexTag).orElse(List.of());
        return new ComputedList<>(
                rows,
                i -> i < indexes.size() && indexes.get(i) < dictionary.size()
                        ? dictionary.get(indexes.get(i).intValue())
                        : "");
    }

    /** Returns the package's multilib colour: the bitwise OR of its files' ELF classes. */
    static long color(RpmMetadata rpm) {
        return rpm.header().get(Tag.FILE_COLORS).orElse(List.of()).stream().reduce(0L, (a, b) -> a | b) & 0x0f;
    }

    /**
     * Returns the dependencies generated from each file. The kind is the DEPENDSDICT marker: 'P' for provides, 'R' for
     * requires.
     */
    static List<String> dependencies(RpmMetadata rpm, char kind, List<Dependency> dependencies) {
        List<Long> starts = rpm.header().get(Tag.FILE_DEPENDS_X).orElse(List.of());
        List<Long> counts = rpm.header().get(Tag.FILE_DEPENDS_N).orElse(List.of());
        List<Long> references = rpm.header().get(Tag.DEPENDS_DICT).orElse(List.of());
        return new ComputedList<>(rpm.files().size(), file -> {
            if (file >= starts.size() || file >= counts.size()) return "";
            return references.stream()
                    .skip(starts.get(file))
                    .limit(counts.get(file))
                    .filter(reference -> reference >> 24 == kind && (reference & 0xffffff) < dependencies.size())
                    .map(reference ->
                            dependencies.get((int) (reference & 0xffffff)).toString())
                    .collect(Collectors.joining(" "));
        });
    }
}
