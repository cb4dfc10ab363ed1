package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.FolderListing;
import org.rpm4j.RpmFolder;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.repo.internal.fetch.LoadOptions;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.fetch.RemoteRoot;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.ListIndex;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.model.RepositoryRules;

/** Detects whether a path or URL refers to a repository, a standalone primary file or RPM files, and loads it. */
public final class RepositoryReader {
    private static final Pattern PRIMARY = Pattern.compile(".*primary\\.(xml|sqlite)(\\.(gz|bz2|xz|zst|zck))?");

    private final LoadOptions options;
    private final String origin;

    private RepositoryReader(LoadOptions options, String origin) {
        this.options = options;
        this.origin = origin;
    }

    public static RepositoryData load(Path path, LoadOptions options) throws IOException {
        try {
            return new RepositoryReader(options, path.toString()).local(path);
        } catch (OutOfMemoryError e) {
            throw HostFailures.outOfMemory(path.toString(), "this repository", e);
        }
    }

    public static RepositoryData load(URI uri, LoadOptions options) throws IOException {
        try {
            return new RepositoryReader(options, Urls.redacted(uri)).remote(uri);
        } catch (OutOfMemoryError e) {
            throw HostFailures.outOfMemory(Urls.redacted(uri), "this repository", e);
        }
    }

    private RepositoryData local(Path path) throws IOException {
        if (!Files.exists(path)) throw new NoSuchFileException(origin);
        Path index = Files.isDirectory(path)
                ? Stream.of(Repomd.HREF, "repomd.xml")
                        .map(path::resolve)
                        .filter(Files::exists)
                        .findFirst()
                        .orElse(null)
                : path.endsWith("repomd.xml") ? path : null;
        if (index != null) {
            Path top = parentOf(parentOf(index));
            return new IndexedReader(options, origin, new LocalRoot(top), List.of())
                    .read(
                            List.of(),
                            top.toAbsolutePath()
                                    .normalize()
                                    .relativize(index.toAbsolutePath().normalize())
                                    .toString()
                                    .replace('\\', '/'));
        }
        rejectIfSignatureIsRequired();
        if (Files.isDirectory(path)) {
            FolderListing listing = RpmFolder.search(path);
            if (!listing.files().isEmpty())
                return PackageFiles.load(
                        listing.files(), listing.errors().values(), listing.linkedFolders(), origin, options);
        } else if (origin.toLowerCase(Locale.ROOT).endsWith(".rpm") || startsAsPackage(path)) {
            return PackageFiles.load(List.of(path), List.of(), List.of(), origin, options);
        }
        if (isUpdateinfo(path)) return ofUpdateinfo(path);
        Path primary = Files.isDirectory(path) ? onlyPrimary(path) : path;
        Path directory = parentOf(primary);
        return new IndexedReader(
                        options,
                        origin,
                        new LocalRoot(directory.endsWith("repodata") ? parentOf(directory) : directory),
                        List.of())
                .readStandalone(primary);
    }

    /** An upload often has a temporary name. */
    private static boolean startsAsPackage(Path path) throws IOException {
        if (!Files.isRegularFile(path)) return false;
        try (InputStream in = Files.newInputStream(path)) {
            return HexFormat.of().formatHex(in.readNBytes(4)).equals("edabeedb");
        }
    }

    private boolean isUpdateinfo(Path path) throws IOException {
        if (!Files.isRegularFile(path) || PRIMARY.matcher(origin).matches()) return false;
        try (MetadataStream in = MetadataStream.open(Files.newInputStream(path), origin, options.limits())) {
            return in.prefixContains("<updates");
        }
    }

    private RepositoryData ofUpdateinfo(Path file) {
        return new RepositoryData(
                options.name(),
                origin,
                RepositoryData.DEFAULT_PRIORITY,
                new ListIndex(List.of()),
                FileLists.NONE,
                List.of(),
                false,
                true,
                List.of(new Document(Document.ADVISORIES, origin, () -> Files.newInputStream(file))),
                RepositoryRules.NONE);
    }

    private static Path parentOf(Path path) {
        return path.resolve("..").normalize();
    }

    private Path onlyPrimary(Path directory) throws IOException {
        List<Path> found;
        try (Stream<Path> files = Files.list(
                Files.isDirectory(directory.resolve("repodata")) ? directory.resolve("repodata") : directory)) {
            found = files.filter(file -> PRIMARY.matcher(file.toString()).matches())
                    .sorted()
                    .toList();
        }
        if (found.isEmpty())
            throw new RpmFormatException(
                    origin,
                    "the directory contains neither packages (*.rpm) nor metadata (repodata/repomd.xml,"
                            + " primary.xml or primary.sqlite)");
        List<Path> readable =
                found.stream().filter(file -> !file.toString().endsWith(".zck")).toList();
        List<Path> xml = readable.stream()
                .filter(file -> String.valueOf(file.getFileName()).contains("primary.xml"))
                .toList();
        List<Path> best = !xml.isEmpty() ? xml : !readable.isEmpty() ? readable : found;
        if (best.size() > 1)
            throw new RpmFormatException(
                    origin,
                    "the directory has several primary files and no repomd.xml; name one of them, such as "
                            + best.get(0));
        return best.get(0);
    }

    private RepositoryData remote(URI uri) throws IOException {
        String path = uri.getRawPath();
        boolean primary =
                PRIMARY.matcher(path).matches() || path.endsWith("builddepinfo") || path.endsWith("builddepinfo.xml");
        if (path.endsWith("builddepinfo") && String.valueOf(uri.getRawQuery()).matches("(.*&)?view=.*"))
            throw new RpmFormatException(origin, "give the URL without view=, which changes what its entries mean");
        String directory = primary
                ? path.substring(0, path.lastIndexOf('/') + 1)
                : RepositoryRoot.asDirectory(path.replaceFirst("repomd\\.xml$", ""));
        String top = directory.replaceFirst("/repodata/$", "/");
        URI baseUrl = Urls.withPath(uri, top);
        RepositoryRoot root = new RemoteRoot(baseUrl, options);
        if (!primary) return new IndexedReader(options, origin, root, List.of(baseUrl)).read(List.of(), Repomd.HREF);
        rejectIfSignatureIsRequired();
        return new IndexedReader(options, origin, root, List.of(baseUrl))
                .readStandalone(
                        root.open(path.substring(top.length()), Optional.empty())
                                .orElseThrow(
                                        () -> new NoSuchFileException(origin, null, "the server has no such file")),
                        origin);
    }

    private void rejectIfSignatureIsRequired() throws RpmFormatException {
        if (options.signature() != null)
            throw new RpmFormatException(origin, "a signature is required, but there is no repomd.xml to carry one");
    }

    /** Loads from the first mirror that is complete and up to date. */
    public static RepositoryData load(Mirrors mirrors, LoadOptions options) throws IOException {
        try {
            return new MirrorReader(mirrors, options).read();
        } catch (OutOfMemoryError e) {
            throw HostFailures.outOfMemory(options.name(), "this repository", e);
        }
    }
}
