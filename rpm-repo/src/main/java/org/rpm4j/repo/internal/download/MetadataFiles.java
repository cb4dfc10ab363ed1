package org.rpm4j.repo.internal.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.RpmFile;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.modules.ModuleBuild;
import org.rpm4j.repo.internal.modules.ModuleExcerpt;

/** Writes the metadata that accompanies downloaded packages. */
public final class MetadataFiles {
    private MetadataFiles() {}

    /** Writes modules.yaml, which createrepo picks up. Unless {@code replace} is set, what it already holds is kept. */
    public static void writeModules(List<String> modules, Path directory, boolean replace, Limits limits)
            throws IOException {
        Path file = directory.resolve("modules.yaml");
        if (modules.isEmpty()) {
            if (replace) Files.deleteIfExists(file);
            return;
        }
        List<Document> parts = new ArrayList<>();
        if (!replace && Files.isRegularFile(file))
            parts.add(new Document(Document.MODULES, file.toString(), () -> Files.newInputStream(file)));
        parts.add(Document.of(
                Document.MODULES,
                "the module metadata",
                String.join("", modules).getBytes(UTF_8)));
        AtomicFile.write(file, ModuleExcerpt.merge(parts, limits).getBytes(UTF_8));
    }

    /** Copies a repository's own repodata, in order. An empty file stands for a signature that does not exist. */
    public static void copyRepodata(List<Document> files, Path directory, Consumer<String> warnings)
            throws IOException {
        for (Document file : files) {
            if (!Sources.isBelowRoot(file.name()))
                throw new RpmFormatException(
                        file.name(), "this metadata lies outside its repository, so it cannot be mirrored");
            Path target = directory.resolve(file.name());
            Files.createDirectories(target.resolveSibling(""));
            try (InputStream in = new BufferedInputStream(file.content().open())) {
                in.mark(1);
                if (in.read() < 0 && file.name().endsWith(".asc")) {
                    Files.deleteIfExists(target);
                    continue;
                }
                in.reset();
                AtomicFile.write(target, channel -> in.transferTo(java.nio.channels.Channels.newOutputStream(channel)));
            } catch (NoSuchFileException absent) {
                warnings.accept(Failures.describe(absent) + ", so the copy lacks it too");
            }
        }
    }

    /**
     * Warns of each modular package that the metadata does not list. Only its header tells that a package is modular.
     */
    public static void warnOfUnlistedModularPackages(
            List<Path> packages, List<String> modules, Consumer<String> warnings) throws IOException {
        for (Path file : packages) {
            try (RpmFile rpm = RpmFile.open(file, TagSelector.NEVRA.with(Tag.MODULARITY_LABEL))) {
                String artifact = ModuleBuild.artifactOf(rpm.nevra());
                if (!rpm.isSource()
                        && rpm.header().get(Tag.MODULARITY_LABEL).isPresent()
                        && modules.stream().noneMatch(document -> document.contains(artifact)))
                    warnings.accept(
                            rpm.nevra()
                                    + " belongs to a module whose metadata no repository has, so dnf will refuse to install it");
            } catch (RpmFormatException unreadable) {
                // The file has the checksum that the repository lists, and whoever reads it will report the damage.
            }
        }
    }

    /** Deletes the files in a copy's repodata that the repository no longer has. */
    public static void deleteOtherRepodata(List<Document> current, Path directory) throws IOException {
        Set<Path> kept = current.stream()
                .map(file -> directory.resolve(file.name()).normalize())
                .collect(Collectors.toSet());
        if (!Files.isDirectory(directory.resolve("repodata"))) return;
        try (Stream<Path> files = Files.list(directory.resolve("repodata"))) {
            for (Path file : files.toList()) {
                if (file.getFileName().toString().matches("\\p{XDigit}{32,}-.*")
                        && Files.isRegularFile(file)
                        && !kept.contains(file.normalize())) Files.delete(file);
            }
        }
    }
}
