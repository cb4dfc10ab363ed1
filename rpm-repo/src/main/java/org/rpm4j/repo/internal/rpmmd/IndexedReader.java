package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.index.IndexCache;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.PackageIndex;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;

/** Loads a repository from the metadata below one root, with or without a repomd.xml. */
record IndexedReader(LoadOptions options, String origin, RepositoryRoot root, List<URI> mirrors) {
    private static final int MAX_DOCUMENT = 128 << 20;

    /**
     * Loads the metadata that repomd.xml lists. If {@code accepted} is not empty, repomd.xml must match one of its
     * checksums.
     */
    RepositoryData read(List<Checksum> accepted, String href) throws IOException {
        String name = root.nameOf(href);
        Repomd repomd = Repomd.parse(index(accepted, href), name);
        PrimaryReader reader = reader();
        Repomd.Found primary = primary(repomd, name);
        String key = PrimaryReader.keyOf(primary.checksum(), options.limits());
        Optional<IndexCache> cache = options.indexDirectory().map(IndexCache::new);
        PackageIndex packages = cache.isEmpty()
                ? reader.read(open(primary))
                : reader.read(open(primary), cache.get(), key, () -> open(primary(repomd, name)), () -> true);
        List<Document> documents = new ArrayList<>();
        for (String kind : List.of(Document.MODULES, Document.GROUPS)) {
            Optional<Repomd.Found> found = repomd.find(kind, root);
            if (found.isPresent()) {
                try (InputStream in = found.get().stored()) {
                    documents.add(Document.of(
                            kind,
                            found.get().name(),
                            TextFiles.readAtMost(in, found.get().name(), MAX_DOCUMENT)));
                }
            } else if (!repomd.listed(kind).isEmpty()) {
                reader.warnings.add(
                        name + ": it lists " + repomd.listed(kind).get(0).href() + ", which is absent, so "
                                + (kind.equals(Document.MODULES)
                                        ? "the packages of every module stream count"
                                        : "it has no groups"));
            }
        }
        // Advisories are large and seldom used, so they are fetched on demand.
        for (Repomd.Entry entry :
                repomd.listed(Document.ADVISORIES).stream().limit(1).toList()) {
            String file = root.nameOf(entry.href());
            documents.add(new Document(
                    Document.ADVISORIES,
                    file,
                    () -> repomd.find(Document.ADVISORIES, root)
                            .orElseThrow(
                                    () -> new NoSuchFileException(file, null, "the advisories are listed but absent"))
                            .stored()));
        }
        FileLists paths = new ListedFiles(repomd, root, options.limits(), packages.packages(), cache, key);
        List<Repomd.Entry> lists = repomd.listed("filelists");
        if (root instanceof LocalRoot local
                && !lists.isEmpty()
                && lists.stream().allMatch(entry -> local.lacks(entry.href()))) {
            reader.warnings.add(Failures.describe(
                    new FileLists.Absent(root.nameOf(lists.get(0).href()))));
            paths = FileLists.NONE;
        }
        return new RepositoryData(
                options.name(),
                origin,
                RepositoryData.DEFAULT_PRIORITY,
                packages,
                paths,
                reader.warnings,
                options.signature() != null,
                true,
                documents,
                RepositoryRules.NONE);
    }

    private byte[] index(List<Checksum> accepted, String href) throws IOException {
        String name = root.nameOf(href);
        byte[] bytes = root.readSmall(href)
                .orElseThrow(() -> new NoSuchFileException(name, null, "not found, so there is no repository here"));
        if (!accepted.isEmpty()
                && accepted.stream()
                        .noneMatch(sum -> HexFormat.of()
                                .formatHex(Hashes.newDigest(sum.algorithm()).digest(bytes))
                                .equals(sum.hex())))
            throw new RpmFormatException(
                    name, "it is out of date or altered: its checksum is none of those in the metalink");
        LoadOptions.SignatureCheck signature = options.signature();
        if (signature != null)
            signature.check(
                    name,
                    bytes,
                    root.readSmall(href + ".asc")
                            .orElseThrow(() -> new RpmFormatException(
                                    name, "a signature is required, but there is no repomd.xml.asc")));
        return bytes;
    }

    private Repomd.Found primary(Repomd repomd, String name) throws IOException {
        List<Repomd.Entry> listed = repomd.listed("primary");
        return repomd.find("primary", root)
                .orElseThrow(() -> new RpmFormatException(
                        name,
                        listed.isEmpty()
                                ? "it lists no primary metadata"
                                : "it lists " + listed.get(0).href() + ", which is absent"));
    }

    private MetadataStream open(Repomd.Found found) throws IOException {
        return MetadataStream.open(found.stored(), found.name(), options.limits());
    }

    private PrimaryReader reader() {
        return new PrimaryReader(
                new PackageLocator(
                        options.name(), root, new PackageOrigin(mirrors, options.http(), options.packageKeys())),
                options.limits());
    }

    /** Loads a stream of primary metadata that has no repomd.xml. */
    RepositoryData readStandalone(InputStream in, String name) throws IOException {
        PrimaryReader reader = reader();
        return readStandalone(reader.read(MetadataStream.open(in, name, options.limits())), reader);
    }

    /** Loads a primary metadata file that has no repomd.xml. Its cache key is computed from the file's own digest. */
    RepositoryData readStandalone(Path file) throws IOException {
        Optional<Path> directory = options.indexDirectory();
        if (directory.isEmpty()
                || !Files.isRegularFile(file)
                || Files.size(file) > options.limits().metadataBytes())
            return readStandalone(Files.newInputStream(file), file.toString());
        List<Object> before = stamp(file);
        Checksum checksum;
        try (InputStream in = Files.newInputStream(file)) {
            checksum = new Checksum("SHA-256", Hashes.hex(Hashes.newDigest("SHA-256"), in));
        }
        PrimaryReader.Source source =
                () -> MetadataStream.open(Files.newInputStream(file), file.toString(), options.limits());
        PrimaryReader reader = reader();
        return readStandalone(
                reader.read(
                        source.open(),
                        new IndexCache(directory.get()),
                        PrimaryReader.keyOf(checksum, options.limits()),
                        source,
                        () -> stamp(file).equals(before)),
                reader);
    }

    private static List<Object> stamp(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        return List.of(attributes.size(), attributes.lastModifiedTime(), String.valueOf(attributes.fileKey()));
    }

    private RepositoryData readStandalone(PackageIndex packages, PrimaryReader reader) {
        return new RepositoryData(
                options.name(),
                origin,
                RepositoryData.DEFAULT_PRIORITY,
                packages,
                FileLists.NONE,
                reader.warnings,
                false,
                true,
                List.of(),
                reader.obs ? RepositoryRules.PARTIAL : RepositoryRules.NONE);
    }
}
