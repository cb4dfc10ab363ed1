package org.rpm4j.repo.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.modules.ModulesYaml;
import org.rpm4j.repo.internal.rpmmd.Repomd;
import org.rpm4j.repo.internal.rpmmd.Xml;

/** Chooses, checks and writes the groups, modules and advisories of a repository. */
record Documents(Path directory, Publisher.Settings settings, Consumer<String> warnings) {
    /** Matches the names of the module files that createrepo_c collects, plain or compressed. */
    private static final Pattern MODULE_FILE =
            Pattern.compile("(?!\\.).*(modules|\\.modulemd(-defaults)?)\\.yaml(\\.(gz|xz|bz2|zst))?");

    /** Validates the supplied files before anything is written. They are read again later, so none can be a pipe. */
    void checkSupplied() throws IOException {
        for (Map.Entry<String, Path> given : new TreeMap<>(settings.documents()).entrySet())
            check(given.getKey(), given.getValue());
    }

    /**
     * Returns the files that the caller supplied, the module files in the directory, and for an update the previous
     * files of the other types.
     */
    List<Document> choose(Optional<Repomd> old) throws IOException {
        List<Document> documents = new ArrayList<>();
        for (String kind : List.of(Document.GROUPS, Document.MODULES, Document.ADVISORIES)) {
            Path file = settings.documents().get(kind);
            List<Path> found = file == null && kind.equals(Document.MODULES) ? moduleFiles() : List.of();
            Optional<String> href = old.flatMap(
                            repomd -> repomd.listed(kind).stream().findFirst())
                    .map(Repomd.Entry::href);
            if (file != null) {
                documents.add(documentOf(kind, file));
            } else if (!found.isEmpty()) {
                documents.add(joined(found));
            } else if (href.isPresent() && settings.update()) {
                documents.add(new Document(
                        kind,
                        href.get(),
                        () -> old.orElseThrow()
                                .find(kind, new LocalRoot(directory))
                                .orElseThrow(() -> new NoSuchFileException(
                                        directory.resolve(href.get()).toString()))
                                .stored()));
            } else if (href.isPresent()) {
                warnings.accept(kind + " is no longer listed; only an update keeps it");
            }
        }
        return documents;
    }

    private List<Path> moduleFiles() throws IOException {
        List<Path> found = new ArrayList<>();
        Files.walkFileTree(directory.toRealPath(), new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
                return inner.endsWith("repodata") || inner.endsWith(".repodata")
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                String name = String.valueOf(file.getFileName());
                if (name.contains(".yaml") && MODULE_FILE.matcher(name).matches()) found.add(file);
                return FileVisitResult.CONTINUE;
            }

            // The search for packages reports what cannot be read.
            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) {
                return FileVisitResult.CONTINUE;
            }
        });
        Collections.sort(found);
        return found;
    }

    private Document joined(List<Path> files) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (Path file : files) {
            check(Document.MODULES, file);
            try (MetadataStream in = documentOf(Document.MODULES, file).open(settings.limits())) {
                byte[] bytes = in.readAllBytes();
                if (all.size() > 0)
                    all.write((new String(bytes, UTF_8).matches("(?s)(\\s|#[^\\n]*+)*+---.*") ? "\n" : "\n---\n")
                            .getBytes(UTF_8));
                all.write(bytes);
            }
        }
        return Document.of(Document.MODULES, files.get(0).toString(), all.toByteArray());
    }

    private static Document documentOf(String kind, Path file) {
        return new Document(kind, file.toString(), () -> Files.newInputStream(file));
    }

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

    List<DataFile> write(Document document) throws IOException {
        Path data = directory.resolve("repodata");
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
}
