package org.rpm4j.repo.internal.rpmmd;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ParseCache;

/**
 * The metadata of a repository other than its primary file. A file that cannot be fetched does not stop the load. It
 * becomes a document that throws when it is opened, so that only a query that needs it fails.
 */
record SecondaryMetadata(Repomd repomd, RepositoryRoot root) {
    private static final int MAX_DOCUMENT = 128 << 20;

    /** Fetches the modules and groups now. Advisories are large and seldom used, so they are fetched on demand. */
    List<Document> documents(Consumer<String> warnings, Function<Checksum, ParseCache> caches) throws IOException {
        List<Document> documents = new ArrayList<>();
        for (String kind : List.of(Document.MODULES, Document.GROUPS)) {
            if (repomd.listed(kind).isEmpty()) continue;
            try {
                Repomd.Found found = require(kind);
                try (InputStream in = found.stored()) {
                    documents.add(Document.of(kind, found.name(), TextFiles.readAtMost(in, found.name(), MAX_DOCUMENT))
                            .with(found.checksum().map(caches).orElse(ParseCache.NONE)));
                }
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                warnings.accept(Failures.describe(e));
                documents.add(Document.unavailable(kind, nameOf(kind), e));
            }
        }
        if (!repomd.listed(Document.ADVISORIES).isEmpty())
            documents.add(new Document(
                            Document.ADVISORIES,
                            nameOf(Document.ADVISORIES),
                            () -> require(Document.ADVISORIES).stored())
                    .with(advisoriesCache(caches)));
        return documents;
    }

    /**
     * The key is the checksum of the file that is there, so that another form of the advisories is never stored under
     * it.
     */
    private ParseCache advisoriesCache(Function<Checksum, ParseCache> caches) {
        return new ParseCache() {
            @Override
            public <T> List<T> get(String variant, Codec<T> codec, Parser<T> parser) throws IOException {
                Repomd.Found found = require(Document.ADVISORIES);
                found.stored().close();
                return found.checksum().map(caches).orElse(ParseCache.NONE).get(variant, codec, parser);
            }
        };
    }

    private String nameOf(String kind) {
        return root.nameOf(repomd.listed(kind).get(0).href());
    }

    private Repomd.Found require(String kind) throws IOException {
        String what =
                kind.equals(Document.GROUPS) ? "groups" : kind.equals(Document.MODULES) ? "modules" : "advisories";
        return repomd.find(kind, root)
                .orElseThrow(
                        () -> new NoSuchFileException(nameOf(kind), null, "the " + what + " are listed but absent"));
    }

    /** Returns a warning if the file lists are missing, where finding that out costs no request. */
    Optional<String> missingLocalFileLists() {
        List<Repomd.Entry> lists = repomd.listed("filelists");
        return root instanceof LocalRoot local
                        && !lists.isEmpty()
                        && lists.stream().allMatch(entry -> local.lacks(entry.href()))
                ? Optional.of(Failures.describe(new FileLists.Absent(nameOf("filelists"))))
                : Optional.empty();
    }

    /** Returns every file of the repodata as it is stored, to be fetched on demand, with repomd.xml last. */
    List<Document> originals(IndexedReader.Index index) {
        List<Document> files = new ArrayList<>();
        for (Repomd.Entry entry : repomd.entries().values())
            files.add(new Document(
                    Document.REPODATA,
                    entry.href(),
                    () -> root.open(entry.href(), entry.checksum())
                            .orElseThrow(() -> new NoSuchFileException(
                                    root.nameOf(entry.href()), null, "it is listed but absent"))));
        String signature = index.href() + ".asc";
        files.add(new Document(
                Document.REPODATA,
                signature,
                () -> new ByteArrayInputStream(
                        index.signature().isPresent()
                                ? index.signature().get().array()
                                : root.readSmall(signature).orElse(new byte[0]))));
        files.add(Document.of(Document.REPODATA, index.href(), index.content().array()));
        return files;
    }
}
