package org.rpm4j.installed.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.RootedPaths;
import org.rpm4j.internal.io.TemporaryFiles;
import org.rpm4j.internal.text.Syntax;

/** The files of a saved image, in a directory or a tar archive. Links are resolved inside it. */
public final class ImageStore implements Closeable {
    private static final int MAX_FILES = 100_000;

    final String name;
    private final Path source;
    private final Limits limits;
    private final Map<String, TarArchiveEntry> entries = new HashMap<>();
    private @Nullable TarFile archive;

    public ImageStore(Path source, Limits limits) throws IOException {
        this.name = source.toString();
        this.source = source;
        this.limits = limits;
        if (Files.isDirectory(source)) return;
        FileChannel channel = seekable();
        try {
            TarFile tar = new TarFile(channel, 10_240, 512, UTF_8.name(), false);
            archive = tar;
            // An archive with more files is a root file system, which is streamed and needs no index.
            for (TarArchiveEntry entry :
                    tar.getEntries().size() > MAX_FILES ? List.<TarArchiveEntry>of() : tar.getEntries())
                entries.put(RootedPaths.follow(entry.getName(), false, any -> Optional.empty()), entry);
        } catch (OutOfMemoryError e) {
            channel.close();
            throw HostFailures.outOfMemory(name, "the index of this archive", e);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw new RpmFormatException(
                    name,
                    "this is not an image or an rpm database, or it is truncated or damaged: " + Failures.reason(e));
        }
    }

    /** Opens the archive for random access. A compressed archive is first decompressed into a temporary file. */
    private FileChannel seekable() throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(source)) {
            start = in.readNBytes(512);
        }
        if (TarArchiveInputStream.matches(start, start.length)) return FileChannel.open(source);
        try (InputStream in = Files.newInputStream(source);
                TarStream plain = new TarStream(in, name, limits, Optional.empty())) {
            start = plain.readNBytes(512);
            if (!TarArchiveInputStream.matches(start, start.length))
                throw new RpmFormatException(name, 0, "this is neither an image nor an rpm database");
            FileChannel copy = scratch(name);
            try {
                new SequenceInputStream(new ByteArrayInputStream(start), plain)
                        .transferTo(TemporaryFiles.reporting(java.nio.channels.Channels.newOutputStream(copy), name));
                return copy.position(0);
            } catch (IOException e) {
                copy.close();
                throw e;
            }
        }
    }

    static FileChannel scratch(String name) throws IOException {
        return FileChannel.open(
                TemporaryFiles.create(name, ".image"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    Optional<InputStream> open(String path) throws IOException {
        if (archive == null) {
            Path file = RootedPaths.resolve(source, path);
            return Files.isRegularFile(file) ? Optional.of(Files.newInputStream(file)) : Optional.empty();
        }
        TarArchiveEntry entry = entries.get(RootedPaths.follow(
                path,
                true,
                at -> Optional.ofNullable(entries.get(at))
                        .filter(link -> link.isSymbolicLink() || link.isLink())
                        .map(link -> (link.isLink() ? "/" : "") + link.getLinkName())));
        return entry == null || entry.isDirectory() ? Optional.empty() : Optional.of(contentOf(archive, entry));
    }

    /** Opens an entry. The streams of an archive share one file position, so concurrent reads are synchronised. */
    private InputStream contentOf(TarFile tar, TarArchiveEntry entry) throws IOException {
        InputStream in;
        synchronized (entries) {
            in = tar.getInputStream(entry);
        }
        return new BlockStream() {
            @Override
            protected int fill(byte[] bytes, int offset, int length) throws IOException {
                synchronized (entries) {
                    return in.read(bytes, offset, length);
                }
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    /** Returns whether this is a tar archive of a root file system, as {@code docker export} writes it. */
    boolean isRootArchive() throws IOException {
        return archive != null
                && !has("oci-layout")
                && (!(has("manifest.json") || has("index.json"))
                        || entries.keySet().stream().anyMatch(path -> path.startsWith("/usr/")));
    }

    InputStream openWhole() throws IOException {
        return Files.newInputStream(source);
    }

    boolean has(String path) throws IOException {
        Optional<InputStream> in = open(path);
        if (in.isPresent()) in.get().close();
        return in.isPresent();
    }

    InputStream require(String path) throws IOException {
        return open(path)
                .orElseThrow(() -> new RpmFormatException(name, "the image lacks its file " + Syntax.quote(path)));
    }

    @Override
    public void close() throws IOException {
        if (archive != null) archive.close();
    }
}
