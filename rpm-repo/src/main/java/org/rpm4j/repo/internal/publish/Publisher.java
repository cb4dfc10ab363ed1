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
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.FileLocks;
import org.rpm4j.internal.text.SourceDateEpoch;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.rpmmd.Repomd;

/** Generates the repodata of one directory of packages. Use a new instance for each run. */
public final class Publisher {
    static final List<String> LISTS = List.of("primary", "filelists", "other");
    private static final List<String> XML_ROOT_ELEMENTS = List.of("metadata", "filelists", "otherdata");
    private static final String NAMESPACE = "http://linux.duke.edu/metadata/";
    private static final int MAX_REPOMD_BYTES = 16 << 20;

    /** Matches the temporary and checksum-prefixed files in repodata that may be deleted when stale. */
    private static final Pattern GENERATED_FILE = Pattern.compile("\\.rpm4j-.*|\\p{XDigit}{32,}-.*");

    /** Orders locations as createrepo_c does: by file name, then by path. */
    private static final Comparator<String> ORDER = Comparator.<String, String>comparing(
                    href -> href.substring(href.lastIndexOf('/') + 1))
            .thenComparing(Comparator.naturalOrder());

    private final Path directory;
    private final Path data;
    private final Settings settings;
    private final EarlierEntries earlier = new EarlierEntries();
    private final Map<Path, IOException> errors = new ConcurrentSkipListMap<>();
    private final AtomicInteger read = new AtomicInteger();
    private int done;
    private boolean editing;
    private final KeptRecords kept = new KeptRecords();
    private final List<String> warnings = new ArrayList<>();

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
            Limits limits,
            Duration patience) {}

    public record Outcome(int listed, int read, List<IOException> errors, List<String> warnings) {}

    public Publisher(Path directory, Settings settings) {
        this.directory = directory;
        this.data = directory.resolve("repodata");
        this.settings = settings;
    }

    /**
     * Lists every package below the directory. They are searched for under the lock, so that none of an earlier
     * writer's is missed.
     */
    public Outcome publish() throws IOException {
        return publish(spool -> {
            List<Path> packages = new ArrayList<>();
            collect(directory, packages);
            return entries(byLocation(packages), spool);
        });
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

    /** Lists the given package files, which must be below the directory. */
    public Outcome publish(List<Path> packages) throws IOException {
        return publish(spool -> entries(byLocation(packages), spool));
    }

    /**
     * Changes the existing list, without looking at the files of the other packages. Nothing is written if an added
     * file is bad.
     */
    public Outcome edit(Map<String, Path> added, Set<String> removed) throws IOException {
        editing = true;
        return publish(spool -> {
            Map<String, List<Spool.Piece>> all = earlier.all(data.toString());
            for (String location : removed) {
                if (all.remove(location) == null) warnings.add(location + " was not listed");
            }
            earlier.forgetFiles();
            all.putAll(entries(added, spool));
            if (!errors.isEmpty()) throw errors.values().iterator().next();
            return all;
        });
    }

    @FunctionalInterface
    private interface Listing {
        /** Returns the XML entries of the packages, by location. */
        Map<String, List<Spool.Piece>> entries(Spool spool) throws IOException;
    }

    private Map<String, Path> byLocation(List<Path> packages) {
        Map<String, Path> files = new HashMap<>();
        for (Path file : packages)
            files.put(directory.relativize(file).toString().replace(File.separatorChar, '/'), file);
        return files;
    }

    private Map<String, List<Spool.Piece>> entries(Map<String, Path> files, Spool spool) throws IOException {
        List<Map.Entry<String, Path>> sorted = files.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(ORDER))
                .toList();
        List<Optional<List<Spool.Piece>>> entries = Parallel.map(
                sorted,
                Parallel.threads(settings.limits()),
                file -> entries(file.getValue(), file.getKey(), spool, files.size()));
        Map<String, List<Spool.Piece>> found = new HashMap<>();
        for (int i = 0; i < sorted.size(); i++) {
            if (entries.get(i).isPresent())
                found.put(sorted.get(i).getKey(), entries.get(i).get());
        }
        return found;
    }

    private Outcome publish(Listing listing) throws IOException {
        if (!Files.isDirectory(directory))
            throw new NoSuchFileException(directory.toString(), null, "there is no such directory");
        Documents documents = new Documents(directory, settings, warnings::add);
        documents.checkSupplied();
        if (!Files.isDirectory(data)) Files.createDirectories(data);
        try (FileChannel lock =
                FileChannel.open(data.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            if (!FileLocks.lock(lock, settings.patience()))
                throw new FileSystemException(
                        data.toString(),
                        null,
                        "another run is still writing this metadata after "
                                + settings.patience().toSeconds() + " seconds");
            try (Spool spool = new Spool(data)) {
                return publish(listing, documents, spool);
            }
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    private Outcome publish(Listing listing, Documents documents, Spool spool) throws IOException {
        Path index = data.resolve(IndexSwitch.INDEX);
        byte[] old = Files.isRegularFile(index) ? TextFiles.readAtMost(index, MAX_REPOMD_BYTES) : new byte[0];
        List<Document> chosen =
                documents.choose(Files.isRegularFile(index) ? readEarlier(old, spool) : Optional.empty());
        List<List<Spool.Piece>> entries = listing.entries(spool).entrySet().stream()
                .sorted(Map.Entry.comparingByKey(ORDER))
                .map(Map.Entry::getValue)
                .toList();
        List<DataFile> written = new ArrayList<>(Parallel.map(
                List.of(0, 1, 2), Parallel.threads(settings.limits()), list -> writeList(list, entries, spool)));
        for (Document document : chosen) written.addAll(documents.write(document));
        byte[] next = index(written);
        Optional<byte[]> signature = settings.signer().sign(next);
        if (signature.isEmpty() && Files.exists(data.resolve(IndexSwitch.INDEX + ".asc")))
            warnings.add("the signature of repomd.xml is removed, because no key was given");
        IndexSwitch.replace(data, next, signature);
        deleteStaleFiles(new String(old, UTF_8) + new String(next, UTF_8));
        return new Outcome(entries.size(), read.get(), List.copyOf(errors.values()), List.copyOf(warnings));
    }

    private Optional<Repomd> readEarlier(byte[] index, Spool spool) throws IOException {
        Repomd repomd = null;
        try {
            repomd = Repomd.parse(index, data.resolve(IndexSwitch.INDEX).toString());
            kept.read(index, repomd, directory, warnings::add);
            if (settings.update()) earlier.read(repomd, new LocalRoot(directory), spool, settings.limits());
        } catch (RpmFormatException damaged) {
            if (editing) throw damaged;
            warnings.add(Failures.describe(damaged) + "; the damaged metadata is replaced");
        }
        return Optional.ofNullable(repomd);
    }

    private Optional<List<Spool.Piece>> entries(Path file, String href, Spool spool, int total) {
        Failures.abortIfInterrupted();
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
            return Optional.of(spool.addAll(xml));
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

    private byte[] index(List<DataFile> files) throws IOException {
        long time = SourceDateEpoch.fromEnvironment().orElseGet(Instant::now).getEpochSecond();
        return XmlText.of(xml -> {
            xml.declaration();
            xml.start("repomd");
            xml.namespace("", NAMESPACE + "repo");
            xml.leaf("revision", Long.toString(time));
            for (DataFile file : files) file.describe(xml, time);
            kept.write(xml);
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
