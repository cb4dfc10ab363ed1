package org.rpm4j.image;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.write.internal.layout.LocalFiles;

/** The files, directories and links that the caller adds beside the packages. */
final class AddedFiles {
    private final List<Addition> additions = new ArrayList<>();

    /** Names the private files that the default mode makes readable by all. */
    final Set<String> warnings = new LinkedHashSet<>();

    /** The directories of added trees, which leave a directory that exists as it is. */
    final Set<String> onlyIfAbsent = new HashSet<>();

    @FunctionalInterface
    private interface Addition {
        void addTo(Map<String, Node> nodes, long time) throws IOException;
    }

    static String checked(String path) {
        String bare = path.replaceFirst("(?<=.)/$", "");
        if (!bare.startsWith("/")
                || bare.indexOf(0) >= 0
                || Stream.of(bare.split("/", -1)).skip(1).anyMatch(name -> name.matches("\\.{0,2}")))
            throw new IllegalArgumentException(
                    "the path " + Syntax.quote(path) + " must start with /, and have no empty, . or .. part");
        return bare;
    }

    static int checked(int mode) {
        if ((mode & ~07777) != 0)
            throw new IllegalArgumentException("a mode is from 0 to 07777, not 0" + Integer.toOctalString(mode));
        return mode;
    }

    private static Node owned(int mode, String owner, long time, String link) {
        return Node.empty(mode, owner.replaceFirst(":.*", ""), owner.replaceFirst(".*:", ""), time, link);
    }

    void addDirectory(String path, int mode, String owner) {
        String target = checked(path);
        additions.add((nodes, time) -> {
            onlyIfAbsent.remove(target);
            nodes.put(target, owned(FileStatus.DIRECTORY | mode, owner, time, ""));
        });
    }

    void addLink(String path, String link) {
        String target = checked(path);
        if (link.isEmpty() || link.indexOf(0) >= 0)
            throw new IllegalArgumentException("the link " + path + " has no valid target");
        additions.add((nodes, time) -> nodes.put(target, owned(FileStatus.LINK | 0777, "root", time, link)));
    }

    /** Adds a file or a tree. A negative mode takes the default. */
    void add(String path, Path source, int mode, String owner) {
        String target = path.equals("/") ? "" : checked(path);
        additions.add((nodes, time) -> {
            Path top = source.toRealPath();
            if (!Files.isDirectory(top)) {
                nodes.put(
                        path.endsWith("/") ? target + "/" + source.getFileName() : target,
                        nodeOf(top, mode, owner, time));
                return;
            }
            try (Stream<Path> walk = Files.walk(top)) {
                for (Path file : walk.toList()) {
                    String inside =
                            file.equals(top) ? target : target + "/" + LocalFiles.text(top.relativize(file), file);
                    // A directory of root's that holds files is implied by them.
                    boolean isDirectory = Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS);
                    if (!isDirectory) {
                        nodes.put(inside, nodeOf(file, mode, owner, time));
                        onlyIfAbsent.remove(inside);
                    } else if (!inside.isEmpty()
                            && (!owner.equals("root") || isEmpty(file))
                            && nodes.putIfAbsent(inside, nodeOf(file, mode, owner, time)) == null) {
                        onlyIfAbsent.add(inside);
                    }
                }
            }
        });
    }

    private static boolean isEmpty(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.findAny().isEmpty();
        }
    }

    private Node nodeOf(Path file, int mode, String owner, long time) throws IOException {
        if (Files.isSymbolicLink(file)) return owned(FileStatus.LINK | 0777, owner, time, LocalFiles.linkTarget(file));
        if (Files.isDirectory(file)) return owned(FileStatus.DIRECTORY | 0755, owner, time, "");
        if (!Files.isRegularFile(file))
            throw new FileSystemException(file.toString(), null, "this is not a regular file");
        int onDisk = LocalFiles.modeOf(file).orElse(0644);
        if (mode < 0 && (onDisk & 04) == 0)
            warnings.add(file + " is private here, but everyone can read it in the image");
        int usual = (onDisk & 0100) != 0 ? 0755 : 0644;
        Node model = owned(FileStatus.REGULAR | (mode < 0 ? usual : mode), owner, time, "");
        return new Node(
                model.mode(),
                model.owner(),
                model.group(),
                time,
                "",
                Files.size(file),
                () -> Files.newInputStream(file),
                null);
    }

    /** Returns the nodes by their declared paths. A later addition replaces an earlier one. */
    Map<String, Node> list(long time) throws IOException {
        Map<String, Node> nodes = new TreeMap<>();
        onlyIfAbsent.clear();
        for (Addition addition : additions) addition.addTo(nodes, time);
        return nodes;
    }
}
