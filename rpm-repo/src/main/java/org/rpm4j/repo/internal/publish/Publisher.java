package org.rpm4j.repo.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.FolderListing;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.FileLocks;
import org.rpm4j.internal.text.SourceDateEpoch;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.modules.ModulesYaml;
import org.rpm4j.repo.internal.rpmmd.Repomd;
import org.rpm4j.repo.internal.rpmmd.Xml;

/** Generates the repodata of one directory of packages. Use a new instance for each run. */
public final class Publisher {
    static final List<String> LISTS = List.of("primary", "filelists", "other");
    private static final List<String> XML_ROOT_ELEMENTS = List.of("metadata", "filelists", "otherdata");
    private static final String NAMESPACE = "http://linux.duke.edu/metadata/";
    private static final int MAX_REPOMD_BYTES = 16 << 20;

    /** Matches the temporary and checksum-prefixed files in repodata that may be deleted when stale. */
    private static final Pattern GENERATED_FILE = Pattern.compile("\\.rpm4j-.*|\\p{XDigit}{32,}-.*");

    private final Path directory;
    private final Path data;
    private final Settings settings;
    private final EarlierEntries earlier = new EarlierEntries();
    private final Map<Path, IOException> errors = new ConcurrentSkipListMap<>();
    private final AtomicInteger read = new AtomicInteger();
    private int done;

    @FunctionalInterface
    public interface Signer {
        Optional<byte[]> sign(byte[] index) throws IOException;
    }

    /**
     * The options of one run.
     *
     * @param suffix the file name suffix that selects the compression
     * @param documents the comps, modules and updateinfo files to include, by metadata type
     */
    public record Settings(
            String suffix,
            boolean update,
            Map<String, Path> documents,
            Signer signer,
            BiConsumer<Integer, Integer> progress,
            Limits limits) {}

    public record Outcome(int listed, int read, List<IOException> errors) {}

    public Publisher(Path directory, Settings settings) {
        this.directory = directory;
        this.data = directory.resolve("repodata");
        this.settings = settings;
    }

    public Outcome publish() throws IOException {
        if (!Files.isDirectory(directory))
            throw new NoSuchFileException(directory.toString(), null, "there is no such directory");
        List<Path> packages = new ArrayList<>();
        collect(directory, packages);
        return publish(packages);
    }

    /**
     * Collects the package files below a directory. Symbolic links to directories are followed, as in createrepo_c,
     * unless they form a loop.
     */
    private void collect(Path top, List<Path> packages) throws IOException {
        FolderListing listing = RpmFolder.search(top);
        errors.putAll(listing.errors());
        packages.addAll(listing.files());
        for (Path link : listing.linkedFolders()) {
            try {
                if (!formsLoop(link)) collect(link, packages);
            } catch (IOException e) {
                errors.put(link, e);
            }
        }
    }

    private boolean formsLoop(Path link) throws IOException {
        Path location = directory.toRealPath().resolve(directory.relativize(link));
        for (Path above = location.getParent(); above != null; above = above.getParent()) {
            if (Files.isSameFile(above, link)) return true;
        }
        return false;
    }

    /** Generates metadata for the given package files, which must be below the directory. */
    public Outcome publish(List<Path> packages) throws IOException {
        for (Map.Entry<String, Path> given : new TreeMap<>(settings.documents()).entrySet())
            check(given.getKey(), given.getValue());
        if (!Files.isDirectory(data)) Files.createDirectories(data);
        try (FileChannel lock =
                        FileChannel.open(data.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                Spool spool = new Spool(data)) {
            if (!FileLocks.tryLock(lock))
                throw new FileSystemException(data.toString(), null, "another run is writing this metadata");
            Path index = data.resolve(IndexSwitch.INDEX);
            byte[] old = Files.isRegularFile(index) ? TextFiles.readAtMost(index, MAX_REPOMD_BYTES) : new byte[0];
            List<Document> documents = documents(settings.update() ? readEarlier(old, spool) : Optional.empty());
            List<Path> files = packages.stream()
                    .sorted(Comparator.<Path, String>comparing(file -> String.valueOf(file.getFileName()))
                            .thenComparing(Path::toString))
                    .toList();
            int threads = Parallel.threads(settings.limits());
            List<List<Spool.Piece>> entries =
                    Parallel.map(files, threads, file -> entries(file, spool, files.size())).stream()
                            .flatMap(Optional::stream)
                            .toList();
            List<DataFile> written =
                    new ArrayList<>(Parallel.map(List.of(0, 1, 2), threads, list -> writeList(list, entries, spool)));
            for (Document document : documents) written.addAll(writeDocument(document));
            byte[] next = index(written);
            IndexSwitch.replace(data, next, settings.signer().sign(next));
            deleteStaleFiles(new String(old, UTF_8) + new String(next, UTF_8));
            return new Outcome(entries.size(), read.get(), List.copyOf(errors.values()));
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    private Optional<Repomd> readEarlier(byte[] index, Spool spool) throws IOException {
        Repomd repomd = null;
        try {
            repomd = Repomd.parse(index, data.toString());
            earlier.read(repomd, new LocalRoot(directory), spool, settings.limits());
        } catch (RpmFormatException absentOrDamaged) {
            // Packages without reusable entries are read again.
        }
        return Optional.ofNullable(repomd);
    }

    /** Returns the auxiliary metadata files that the caller supplied, and the previous files of the other types. */
    private List<Document> documents(Optional<Repomd> old) throws IOException {
        List<Document> documents = new ArrayList<>();
        for (String kind : List.of(Document.GROUPS, Document.MODULES, Document.ADVISORIES)) {
            Path file = settings.documents().get(kind);
            if (file != null) {
                documents.add(documentOf(kind, file));
            } else if (kind.equals(Document.MODULES) && Files.isRegularFile(directory.resolve("modules.yaml"))) {
                check(kind, directory.resolve("modules.yaml"));
                documents.add(documentOf(kind, directory.resolve("modules.yaml")));
            } else if (old.isPresent() && !old.get().listed(kind).isEmpty()) {
                String href = old.get().listed(kind).get(0).href();
                documents.add(new Document(
                        kind,
                        href,
                        () -> old.get()
                                .find(kind, new LocalRoot(directory))
                                .orElseThrow(() -> new NoSuchFileException(
                                        directory.resolve(href).toString()))
                                .stored()));
            }
        }

        return documents;
    }

    private static Document documentOf(String kind, Path file) {
        return new Document(kind, file.toString(), () -> Files.newInputStream(file));
    }

    /**
     * Validates a supplied metadata file before anything is written. It is read again later, so it cannot be a pipe.
     */
    private void check(String kind, Path file) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file))
            throw new RpmFormatException(file.toString(), "this is not a regular file");
        Document document = documentOf(kind, file);
        if (kind.equals(Document.MODULES)) {
            ModulesYaml yaml = new ModulesYaml();
            yaml.read(document, settings.limits());
            if (!yaml.describesModules())
                throw new RpmFormatException(file.toString(), "the file holds no modulemd document");
            return;
        }
        try (MetadataStream in = document.open(settings.limits())) {
            Xml.read(in, in.name, List.of(kind.equals(Document.GROUPS) ? "comps" : "updates"), xml -> {});
        }
    }

    private Optional<List<Spool.Piece>> entries(Path file, Spool spool, int total) {
        Failures.abortIfInterrupted();
        String href = directory.relativize(file).toString().replace(File.separatorChar, '/');
        List<byte[]> xml;
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            Optional<List<Spool.Piece>> unchanged = earlier.of(href, attributes);
            if (unchanged.isPresent()) return unchanged;
            try (RpmFile rpm = RpmFile.open(file, TagSelector.ALL, settings.limits())) {
                requireComplete(rpm, attributes.size());
                xml = new PackageEntries(rpm, href, rpm.sha256(), attributes).toXml();
            }
        } catch (RpmHostException e) {
            throw new UncheckedIOException(e);
        } catch (IOException | UncheckedIOException e) {
            errors.put(
                    file, e instanceof UncheckedIOException unchecked ? Failures.unwrap(unchecked) : (IOException) e);
            return Optional.empty();
        } finally {
            report(total);
        }
        read.incrementAndGet();
        try {
            return Optional.of(List.of(spool.add(xml.get(0)), spool.add(xml.get(1)), spool.add(xml.get(2))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Rejects a truncated package. One that is still being copied can have complete headers, but must not be listed.
     */
    private static void requireComplete(RpmFile rpm, long size) throws RpmFormatException {
        long declared = rpm.signatureHeader()
                .get(SignatureTag.LONG_SIZE)
                .or(() -> rpm.signatureHeader().get(SignatureTag.SIZE))
                .map(rest -> rpm.header().offset() + rest)
                .or(() -> rpm.header().get(Tag.PAYLOAD_SIZE).map(rest -> rpm.payloadOffset() + rest))
                .orElse(0L);
        if (size < declared && !rpm.isDelta())
            throw new RpmFormatException(
                    rpm.location(), size, "the file is truncated; it should have " + declared + " bytes");
    }

    private synchronized void report(int total) {
        settings.progress().accept(++done, total);
    }

    private DataFile writeList(int list, List<List<Spool.Piece>> entries, Spool spool) {
        String type = LISTS.get(list);
        String root = XML_ROOT_ELEMENTS.get(list);
        byte[] head = ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<" + root + " xmlns=\"" + NAMESPACE
                        + (list == 0 ? "common\" xmlns:rpm=\"" + NAMESPACE + "rpm" : type) + "\" packages=\""
                        + entries.size() + "\">\n")
                .getBytes(UTF_8);
        byte[] tail = ("</" + root + ">\n").getBytes(UTF_8);
        try {
            return DataFile.write(data, type, type + ".xml" + settings.suffix(), out -> {
                out.write(head);
                for (List<Spool.Piece> entry : entries) out.write(spool.get(entry.get(list)));
                out.write(tail);
                return head.length
                        + entries.stream()
                                .mapToLong(entry -> entry.get(list).length())
                                .sum()
                        + tail.length;
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<DataFile> writeDocument(Document document) throws IOException {
        DataFile.Content content = out -> {
            try (MetadataStream in = document.open(settings.limits())) {
                return in.transferTo(out);
            }
        };
        // yum reads comps only uncompressed or gzip-compressed.
        if (document.kind().equals(Document.GROUPS))
            return List.of(
                    DataFile.write(data, "group", "comps.xml", content),
                    DataFile.write(data, "group_gz", "comps.xml.gz", content));
        return List.of(DataFile.write(
                data,
                document.kind(),
                document.kind() + (document.kind().equals(Document.MODULES) ? ".yaml" : ".xml") + settings.suffix(),
                content));
    }

    private static byte[] index(List<DataFile> files) throws IOException {
        long time = SourceDateEpoch.fromEnvironment().orElseGet(Instant::now).getEpochSecond();
        return XmlText.of(xml -> {
            xml.declaration();
            xml.start("repomd");
            xml.namespace("", NAMESPACE + "repo");
            xml.leaf("revision", Long.toString(time));
            for (DataFile file : files) file.describe(xml, time);
            xml.close();
        });
    }

    /**
     * Deletes the generated files that neither the new nor the previous repomd.xml refers to. A client may still be
     * using the previous one.
     */
    private void deleteStaleFiles(String indexes) throws IOException {
        try (Stream<Path> walk = Files.walk(data.toRealPath())) {
            for (Path file : walk.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                String top = data.toRealPath().relativize(file).getName(0).toString();
                if (GENERATED_FILE.matcher(top).matches() && !indexes.contains(top)) Files.deleteIfExists(file);
            }
        }
    }
}
