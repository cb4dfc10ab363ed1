package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.installed.internal.files.ImageFiles;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.files.DirectoryLinks;
import org.rpm4j.repo.internal.files.PackageFile;

/** The root file system as it will be: the base, less the erased paths, under the nodes of the new layer. */
final class RootTree {
    private static final int MAX_READ = 32 << 20;

    /** The new layer, by real path. */
    final NavigableMap<String, Node> nodes = new TreeMap<>();

    /** The real paths of the files, links and directories that the caller added. */
    final Set<String> addedByCaller = new HashSet<>();

    final DirectoryLinks links;
    final long time;
    private final Set<String> erased = new HashSet<>();
    private final BaseImage base;

    RootTree(BaseImage base, DirectoryLinks links, long time) {
        this.base = base;
        this.links = links;
        this.time = time;
    }

    static String parentOf(String path) {
        return path.substring(0, Math.max(1, path.lastIndexOf('/')));
    }

    Optional<Node> at(String realPath) {
        return Optional.ofNullable(nodes.get(realPath))
                .or(() -> erased.contains(realPath) ? Optional.empty() : base.node(realPath));
    }

    /** Returns the content of a small regular file, following links. */
    Optional<byte[]> read(String path) throws IOException {
        Optional<Node> node = at(links.follow(path)).filter(found -> found.is(FileStatus.REGULAR));
        if (node.isEmpty()) return Optional.empty();
        if (node.get().size() > MAX_READ)
            throw new RpmFormatException(path, "this file of the image has more than " + MAX_READ + " bytes");
        try (InputStream in = node.get().content().open()) {
            return Optional.of(in.readAllBytes());
        }
    }

    String text(String path) throws IOException {
        return read(path).map(bytes -> new String(bytes, UTF_8)).orElse("");
    }

    /** Writes a regular file, following links. One that exists keeps its mode and owner. */
    void write(String path, int permissions, byte[] content) throws IOException {
        String real = links.follow(path);
        nodes.put(
                real,
                at(real).filter(node -> node.is(FileStatus.REGULAR))
                        .map(node -> node.holding(content, time))
                        .orElseGet(() -> Node.regular(permissions, time, content)));
    }

    /** Returns the real paths of what is in a directory, sorted. */
    Set<String> list(String directory) throws IOException {
        String real = links.follow(directory);
        Set<String> paths = new TreeSet<>(base.children(real));
        paths.removeAll(erased);
        below(real).keySet().stream()
                .filter(path -> parentOf(path).equals(real))
                .forEach(paths::add);
        return paths;
    }

    SortedMap<String, Node> below(String directory) {
        return nodes.subMap(directory + "/", directory + (char) ('/' + 1));
    }

    /** Erases a path of the base, unless it is a directory that still holds something. */
    void erase(String realPath) {
        if (!realPath.equals("/")
                && base.node(realPath).isPresent()
                && below(realPath).isEmpty()
                && erased.containsAll(base.children(realPath))) erased.add(realPath);
    }

    /**
     * Adds the whiteouts, and the directories above every node. A runtime would otherwise make those up, and hide the
     * base's attributes.
     *
     * @throws RpmFormatException if a path would be taken for a whiteout, or is below something that is not a directory
     */
    void finish() throws RpmFormatException {
        for (Map.Entry<String, Node> entry : nodes.entrySet()) {
            String path = entry.getKey();
            if (path.contains("/.wh."))
                throw refusal(
                        path,
                        entry.getValue(),
                        "would delete a file, because a name that starts with .wh. is a whiteout");
            if (!entry.getValue().is(FileStatus.DIRECTORY)
                    && (path.equals("/") || !erased.containsAll(base.children(path))))
                throw refusal(path, entry.getValue(), "cannot replace a directory that holds other files");
        }
        // This may bring back an erased directory, whose old contents then need whiteouts of their own.
        addParents();
        for (String path : erased) {
            String parent = parentOf(path);
            if (!nodes.containsKey(path)
                    && at(parent).filter(node -> node.is(FileStatus.DIRECTORY)).isPresent())
                nodes.put(
                        (parent.equals("/") ? "" : parent) + "/.wh." + path.substring(path.lastIndexOf('/') + 1),
                        Node.regular(0, time, new byte[0]));
        }
        addParents();
    }

    private void addParents() throws RpmFormatException {
        for (Map.Entry<String, Node> entry : new TreeMap<>(nodes).entrySet()) {
            for (String parent = parentOf(entry.getKey()); !parent.equals("/"); parent = parentOf(parent)) {
                Node directory =
                        at(parent).orElseGet(() -> Node.empty(FileStatus.DIRECTORY | 0755, "root", "root", time, ""));
                if (!directory.is(FileStatus.DIRECTORY))
                    throw refusal(
                            entry.getKey(),
                            entry.getValue(),
                            "is below " + Syntax.quote(parent) + ", which is not a directory");
                if (nodes.put(parent, directory) != null) break;
            }
        }
    }

    private static RpmFormatException refusal(String path, Node node, String reason) {
        PackageFile packaged = node.packaged();
        return new RpmFormatException(
                packaged == null ? "the image" : packaged.rpm().nevra().fileName(), Syntax.quote(path) + " " + reason);
    }

    boolean erasesAnything() {
        return !erased.isEmpty();
    }

    /**
     * Returns whether the new layer adds or erases something below a directory, or a file that a link there leads to.
     */
    boolean changes(String directory) throws IOException {
        String real = links.follow(directory);
        if (!below(real).isEmpty() || erased.stream().anyMatch(path -> path.startsWith(real + "/"))) return true;
        for (String link : base.files().map(ImageFiles::symbolicLinks).orElse(List.of())) {
            if (!link.startsWith(real + "/")) continue;
            String target = links.follow(link);
            if (nodes.containsKey(target) || erased.contains(target)) return true;
        }
        return false;
    }
}
