package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.repo.internal.fetch.AbandonedFiles;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.index.IndexCache;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.PackageIndex;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.ParseCache;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;

/** Loads a repository from the metadata below one root, with or without a repomd.xml. */
record IndexedReader(LoadOptions options, String origin, RepositoryRoot root, List<URI> mirrors) {

    /** A repomd.xml that has passed its checks, and its signature if one was required. */
    record Index(String href, ByteBuffer content, Optional<ByteBuffer> signature) {}

    /**
     * Loads the metadata that repomd.xml lists. If {@code accepted} is not empty, repomd.xml must match one of its
     * checksums.
     */
    RepositoryData read(List<Checksum> accepted, String href) throws IOException {
        return read(index(accepted, href));
    }

    RepositoryData read(Index index) throws IOException {
        String name = root.nameOf(index.href());
        Repomd repomd = Repomd.parse(index.content().array(), name);
        if (options.signature() != null) repomd.requireChecksums(name);
        if (options.cache() != null) AbandonedFiles.deleteFrom(options.cache());
        PrimaryReader reader = reader();
        Repomd.Found primary = primary(repomd, name);
        String key = primary.checksum()
                .map(sum -> PrimaryReader.keyOf(sum, options.limits()))
                .orElse("");
        if (key.isEmpty())
            reader.warnings.add(name + ": it gives no checksum for " + primary.name() + ", which is used unchecked");
        Optional<IndexCache> cache = indexCache().filter(any -> !key.isEmpty());
        PackageIndex packages = cache.isEmpty()
                ? reader.read(open(primary))
                : reader.read(open(primary), cache.get(), key, () -> open(primary(repomd, name)), () -> true);
        SecondaryMetadata secondary = new SecondaryMetadata(repomd, root);
        ListedFiles paths = new ListedFiles(repomd, root, options.limits(), packages.packages(), cache, key);
        List<Document> documents = secondary.documents(
                reader.warnings::add,
                sum -> cache.map(own -> own.forFile(PrimaryReader.keyOf(sum, options.limits())))
                        .orElse(ParseCache.NONE));
        documents.addAll(secondary.originals(index));
        secondary.missingLocalFileLists().ifPresent(reader.warnings::add);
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

    /** Fetches and checks repomd.xml. */
    Index index(List<Checksum> accepted, String href) throws IOException {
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
        if (!accepted.isEmpty()) Repomd.parse(bytes, name).requireChecksums(name);
        LoadOptions.SignatureCheck signature = options.signature();
        if (signature == null) return new Index(href, ByteBuffer.wrap(bytes), Optional.empty());
        byte[] signed = root.readSmall(href + ".asc")
                .orElseThrow(
                        () -> new RpmFormatException(name, "a signature is required, but there is no repomd.xml.asc"));
        signature.check(name, bytes, signed);
        return new Index(href, ByteBuffer.wrap(bytes), Optional.of(ByteBuffer.wrap(signed)));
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

    private Optional<IndexCache> indexCache() {
        return Optional.ofNullable(options.cache())
                .filter(any -> options.usesIndexes())
                .map(directory ->
                        new IndexCache(directory, options.indexSecret().filter(any -> options.signature() != null)));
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
        Optional<IndexCache> cache = indexCache();
        if (cache.isEmpty()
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
                        cache.get(),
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
