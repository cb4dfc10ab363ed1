package org.rpm4j.installed.internal.files;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.DatabaseFile;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.TemporaryFiles;
import org.rpm4j.internal.text.Syntax;

/**
 * The merged file system of an image's layers. One pass indexes every path, and copies the few files that are likely to
 * be read into a temporary file. Reading any other file takes another pass over its layer.
 */
public final class ImageFiles implements SystemFiles {
    private static final String WHITEOUT = ".wh.";
    private static final String OPAQUE = ".wh..wh..opq";
    private static final int BYTES_PER_PATH = 200;
    private static final Set<String> PREFETCHED_NAMES = Stream.concat(
                    Database.NAMES.stream(),
                    Stream.of("rpmdb.sqlite-wal", "rpmdb.sqlite-journal", "os-release", "passwd", "group"))
            .collect(Collectors.toSet());
    private static final Pattern DNF_FILES = Pattern.compile(
            "/etc/(dnf/|yum|distro\\.repos\\.d/|pki/rpm-gpg/)|/usr/share/dnf5/|/var/lib/dnf/|/usr/lib/sysimage/libdnf5/(packages|groups)|/etc/g?shadow");
    private static final FileStatus IMPLIED_DIRECTORY = new FileStatus(FileStatus.DIRECTORY | 0755, 0, 0, 0, 0, 0, "");

    private final ImageStore store;
    private final List<ImageIndex.Layer> layers;
    private final String configuration;
    private final List<String> warnings;
    private final Limits limits;
    private final NavigableMap<String, Node> nodes = new TreeMap<>();
    private final FileChannel scratch;
    private final Map<Content, Long> copied = new HashMap<>();
    private long memory;

    /** For each layer, the database files that exist once it is applied, by path. */
    private final List<Map<String, Node>> databases = new ArrayList<>();

    private final Set<String> databasePaths = new TreeSet<>();

    /** The location of a file's content: a layer, and an offset in its uncompressed archive. */
    private record Content(int layer, long offset) {}

    /**
     * A path in the image. {@code layer} is the layer that created it, which for a hard link may be above the layer of
     * its content.
     */
    private record Node(FileStatus status, int layer, Content content, boolean hasExtendedAttributes) {}

    private ImageFiles(ImageStore store, ImageIndex.Chosen image, Limits limits) throws IOException {
        this.store = store;
        this.layers = image.layers();
        this.warnings = image.warnings();
        this.configuration = image.configuration();
        this.limits = limits;
        this.scratch = ImageStore.scratch(store.name);
    }

    public static ImageFiles open(Path source, String choice, Limits limits) throws IOException {
        ImageStore store = new ImageStore(source, limits);
        Closeable opened = store;
        try {
            ImageFiles files = new ImageFiles(store, ImageIndex.choose(store, choice), limits);
            opened = files;
            for (int i = 0; i < files.layers.size(); i++) {
                int layer = i;
                files.read(layer, (entry, offset, content) -> files.apply(entry, new Content(layer, offset), content));
                files.recordDatabases();
            }
            return files;
        } catch (IOException | RuntimeException | Error e) {
            opened.close();
            throw e;
        }
    }

    private void read(int number, TarStream.Visitor visitor) throws IOException {
        ImageIndex.Layer layer = layers.get(number);
        String name = store.name + " (layer " + (number + 1) + ")";
        if (layer.path().isEmpty()) {
            try (InputStream stored = store.openWhole();
                    TarStream tar = new TarStream(stored, store.name, limits, Optional.empty())) {
                tar.forEach(visitor);
            }
            return;
        }
        MessageDigest digest = Hashes.require(layer.digest().algorithm(), name);
        try (InputStream stored = store.require(layer.path())) {
            InputStream in = layer.digestIsUncompressed() ? stored : new DigestInputStream(stored, digest);
            try (TarStream tar = new TarStream(
                    in, name, limits, layer.digestIsUncompressed() ? Optional.of(digest) : Optional.empty())) {
                tar.forEach(visitor);
                in.transferTo(OutputStream.nullOutputStream());
            }
        }
        if (!Hashes.hex(digest).equals(layer.digest().hex()))
            throw new RpmFormatException(name, "the layer is damaged: its digest differs");
    }

    private void apply(TarArchiveEntry entry, Content content, InputStream in) throws IOException {
        String path = resolve(entry.getName().replaceFirst("/+$", ""), false);
        String directory = path.substring(0, path.lastIndexOf('/'));
        String name = path.substring(directory.length() + 1);
        if (name.startsWith(WHITEOUT)) {
            String hidden = name.equals(OPAQUE) ? directory : directory + "/" + name.substring(WHITEOUT.length());
            below(hidden).values().removeIf(node -> node.layer() < content.layer());
            if (!name.equals(OPAQUE))
                nodes.computeIfPresent(hidden, (key, node) -> node.layer() < content.layer() ? null : node);
            return;
        }
        memory += BYTES_PER_PATH + path.length() + entry.getLinkName().length();
        if (memory > Runtime.getRuntime().maxMemory() / 2)
            throw new RpmFormatException(store.name, "the image has more files than fit in the Java heap");
        if (!entry.isDirectory()) below(path).clear();
        if (entry.isLink()) {
            Node original = nodes.get(resolve(entry.getLinkName(), false));
            if (original == null)
                throw new RpmFormatException(
                        store.name, "the hard link " + Syntax.quote(path) + " points to a missing file");
            if (name.startsWith("rpmdb.sqlite") || Database.NAMES.contains(name)) databasePaths.add(path);
            nodes.put(
                    path,
                    new Node(original.status(), content.layer(), original.content(), original.hasExtendedAttributes()));
            return;
        }
        if (name.startsWith("rpmdb.sqlite") || Database.NAMES.contains(name)) databasePaths.add(path);
        FileStatus status = statusOf(entry);
        nodes.put(
                path,
                new Node(
                        status,
                        content.layer(),
                        content,
                        entry.getExtraPaxHeaders().keySet().stream()
                                .anyMatch(key -> key.matches("SCHILY\\.(acl\\..*|xattr\\.(?!security\\.selinux).*)"))));
        if (status.is(FileStatus.REGULAR)
                && (PREFETCHED_NAMES.contains(name) || DNF_FILES.matcher(path).lookingAt())) copy(content, in);
    }

    private void recordDatabases() {
        Map<String, Node> present = new TreeMap<>();
        for (String path : databasePaths) {
            Node node = nodes.get(path);
            if (node != null && node.status().is(FileStatus.REGULAR) && path.contains("/rpm")) present.put(path, node);
        }
        databases.add(present);
    }

    /** Returns the number, from 1, of the layer that deleted the last rpm database. */
    public OptionalInt layerThatDeletedDatabase() {
        return IntStream.range(1, databases.size())
                .filter(i -> databases.get(i).isEmpty() && !databases.get(i - 1).isEmpty())
                .map(i -> i + 1)
                .max();
    }

    /**
     * Returns the database as it was after each layer that changed it, lowest first. It is empty for an archive of a
     * root.
     */
    public synchronized List<Map.Entry<ImageIndex.Layer, Database>> databaseHistory() throws IOException {
        List<Map.Entry<ImageIndex.Layer, Database>> history = new ArrayList<>();
        for (int i = 0; i < layers.size() && !layers.get(i).path().isEmpty(); i++) {
            Map<String, Node> present = databases.get(i);
            Optional<String> main = Database.NAMES.stream()
                    .flatMap(name -> present.keySet().stream().filter(path -> path.endsWith("/" + name)))
                    .findFirst();
            if (main.isEmpty() || (i > 0 && present.equals(databases.get(i - 1)))) continue;
            DatabaseFile file = open(main.get(), requireNonNull(present.get(main.get())));
            Node log = present.get(main.get() + "-wal");
            Optional<Database.Format> format = Database.formatOf(file);
            if (format.isPresent())
                history.add(Map.entry(
                        layers.get(i),
                        new Database(
                                file,
                                log == null ? Optional.empty() : Optional.of(open(main.get() + "-wal", log)),
                                format.get())));
        }
        return history;
    }

    /** Returns the paths of the symbolic links, sorted. */
    public List<String> symbolicLinks() {
        return nodes.entrySet().stream()
                .filter(entry -> entry.getValue().status().is(FileStatus.LINK))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Returns whether a file has an access control list, or an extended attribute other than its SELinux label. */
    public boolean hasExtendedAttributes(String realPath) {
        Node node = nodes.get(realPath);
        return node != null && node.hasExtendedAttributes();
    }

    /** Returns the warnings about which image was chosen. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns the layers, lowest first. */
    public List<ImageIndex.Layer> layers() {
        return layers;
    }

    /** Opens a layer as it is stored. */
    public InputStream stored(ImageIndex.Layer layer) throws IOException {
        return store.require(layer.path());
    }

    /** Returns the image's JSON configuration, or empty for an archive of a root. */
    public Optional<byte[]> configuration() throws IOException {
        if (configuration.isEmpty()) return Optional.empty();
        try (InputStream in = store.require(configuration)) {
            return Optional.of(in.readAllBytes());
        }
    }

    private static FileStatus statusOf(TarArchiveEntry entry) {
        int type = entry.isDirectory()
                ? FileStatus.DIRECTORY
                : entry.isSymbolicLink()
                        ? FileStatus.LINK
                        : entry.isCharacterDevice()
                                ? FileStatus.CHARACTER
                                : entry.isBlockDevice()
                                        ? FileStatus.BLOCK
                                        : entry.isFIFO() ? FileStatus.FIFO : FileStatus.REGULAR;
        return new FileStatus(
                type | (entry.getMode() & 07777),
                entry.getRealSize(),
                entry.getLastModifiedTime().toInstant().getEpochSecond(),
                entry.getLongUserId(),
                entry.getLongGroupId(),
                ((entry.getDevMajor() << 8) | entry.getDevMinor()) & 0xffff,
                entry.getLinkName());
    }

    private SortedMap<String, Node> below(String directory) {
        return nodes.subMap(directory + "/", directory + (char) ('/' + 1));
    }

    private void copy(Content content, InputStream in) throws IOException {
        copied.put(content, scratch.position());
        in.transferTo(TemporaryFiles.reporting(java.nio.channels.Channels.newOutputStream(scratch), store.name));
    }

    @Override
    public Optional<FileStatus> status(String realPath) {
        Node node = nodes.get(realPath);
        return node != null
                ? Optional.of(node.status())
                : realPath.equals("/") || !below(realPath).isEmpty()
                        ? Optional.of(IMPLIED_DIRECTORY)
                        : Optional.empty();
    }

    @Override
    public List<String> list(String realPath) {
        String directory = realPath.equals("/") ? "" : realPath;
        return below(directory).keySet().stream()
                .map(path -> path.substring(directory.length() + 1).replaceFirst("(?s)/.*", ""))
                .distinct()
                .toList();
    }

    @Override
    public synchronized DatabaseFile open(String realPath) throws IOException {
        return open(realPath, requireNonNull(nodes.get(realPath)));
    }

    private DatabaseFile open(String realPath, Node node) throws IOException {
        Content content = node.content();
        if (!copied.containsKey(content))
            read(content.layer(), (entry, offset, in) -> {
                if (offset == content.offset()) copy(content, in);
            });
        return new DatabaseFile(
                store.name + ":" + realPath,
                scratch,
                requireNonNull(copied.get(content)),
                node.status().size(),
                limits);
    }

    @Override
    public synchronized Map<DigestRequest, String> digests(Collection<DigestRequest> wanted) throws IOException {
        Map<Content, List<DigestRequest>> byContent = wanted.stream()
                .filter(file -> Hashes.find(file.algorithm()).isPresent())
                .collect(Collectors.groupingBy(
                        file -> requireNonNull(nodes.get(file.realPath())).content()));
        Map<DigestRequest, String> digests = new ConcurrentHashMap<>();
        List<Optional<IOException>> failures = Parallel.map(
                byContent.keySet().stream()
                        .map(Content::layer)
                        .distinct()
                        .sorted()
                        .toList(),
                Parallel.threads(limits),
                layer -> {
                    try {
                        read(
                                layer,
                                (entry, offset, in) -> hash(
                                        byContent.getOrDefault(new Content(layer, offset), List.of()), in, digests));
                        return Optional.empty();
                    } catch (IOException e) {
                        return Optional.of(e);
                    }
                });
        for (Optional<IOException> failure : failures) {
            if (failure.isPresent()) throw failure.get();
        }
        return digests;
    }

    private static void hash(List<DigestRequest> links, InputStream content, Map<DigestRequest, String> digests)
            throws IOException {
        if (links.isEmpty()) return;
        Map<String, MessageDigest> running = new HashMap<>();
        InputStream in = content;
        for (DigestRequest link : links) {
            if (!running.containsKey(link.algorithm()))
                in = new DigestInputStream(in, running.computeIfAbsent(link.algorithm(), Hashes::newDigest));
        }
        in.transferTo(OutputStream.nullOutputStream());
        running.forEach((algorithm, digest) -> {
            String hex = Hashes.hex(digest);
            links.stream().filter(link -> link.algorithm().equals(algorithm)).forEach(link -> digests.put(link, hex));
        });
    }

    @Override
    public void close() throws IOException {
        try (store) {
            scratch.close();
        }
    }
}
