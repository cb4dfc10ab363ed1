package org.rpm4j.payload;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.codec.Decompressor;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.OutputDirectory;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/**
 * The files of a package, streamed once in archive order. Memory does not grow with their sizes. Where all of them are
 * read at once, as by {@link #extractTo}, the blocks of an xz payload in a file are decoded on several threads, within
 * {@link Limits#decoderBytes()}.
 *
 * <p>The header is the authority: a file that it does not list, one that it lists and the archive lacks, and a wrong
 * size or digest are each an {@link RpmFormatException}. After an error the payload stays failed. Ghosts have no entry.
 * Not safe for several threads.
 */
public final class Payload implements Iterable<PayloadEntry>, Closeable {
    private final RpmMetadata rpm;
    private final Limits limits;
    private final Decompressor archive;
    private final CpioReader cpio;
    private final EntryReader entries;
    private boolean started;
    private boolean closed;
    private @Nullable IOException failure;

    private Payload(RpmMetadata rpm, Decompressor archive, Limits limits) {
        this.rpm = rpm;
        this.limits = limits;
        this.archive = archive;
        this.cpio = new CpioReader(archive, rpm.location());
        this.entries = new EntryReader(cpio, rpm);
    }

    /**
     * Reads a stored payload by the headers that belong to it. Most callers use {@code RpmFile.payload()}. Closing the
     * result leaves the stream open.
     *
     * @throws RpmFormatException for a delta package, and for files that are larger together than the limit
     */
    public static Payload open(RpmMetadata rpm, InputStream stored, Limits limits) throws IOException {
        try {
            if (rpm.isDelta())
                throw new RpmFormatException(
                        rpm.location(),
                        rpm.payloadOffset(),
                        "this is a delta package (drpm), whose payload is a patch; rebuild the full"
                                + " package with applydeltarpm");
            long total = 0;
            for (FileInfo file : rpm.files()) {
                if (file.type() != FileType.REGULAR
                        || file.isGhost()
                        || !file.hardLinks().get(0).equals(file)) continue;
                // The names of one set may claim different sizes, and then each can bring its own content.
                long size = file.hardLinks().stream().mapToLong(FileInfo::size).reduce(0, Payload::saturatedSum);
                total = saturatedSum(
                        total,
                        file.hardLinks().stream()
                                        .allMatch(link -> link.size() == file.size()
                                                && link.digest().equals(file.digest()))
                                ? file.size()
                                : size);
            }
            if (total > limits.payloadBytes())
                throw new RpmLimitException(
                        rpm.location(),
                        rpm.payloadOffset(),
                        "the files declare " + total + " bytes",
                        limits.payloadBytes(),
                        "withPayloadBytes");
            return new Payload(rpm, new Decompressor(stored, rpm.location(), rpm.payloadOffset(), limits), limits);
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    private static long saturatedSum(long a, long b) {
        return a + b < 0 ? Long.MAX_VALUE : a + b;
    }

    /**
     * Stops checking content against the header's digests, for a package that is already verified. Returns this
     * payload.
     */
    public Payload skipDigestChecks() {
        entries.checksDigests = false;
        return this;
    }

    /** Moves to the next entry, skipping what is unread of the current one; empty at the end. */
    public Optional<PayloadEntry> next() throws IOException {
        if (closed) throw new IllegalStateException("the payload of " + rpm.location() + " is closed");
        started = true;
        try {
            if (failure == null) return Optional.ofNullable(entries.next());
        } catch (IOException e) {
            failure = e;
        } catch (UncheckedIOException e) {
            failure = Failures.unwrap(e);
        }
        throw failure;
    }

    /**
     * Returns the remaining entries. The iterator wraps errors in {@link UncheckedIOException}, and its {@code hasNext}
     * moves on.
     */
    @Override
    public Iterator<PayloadEntry> iterator() {
        return Stream.generate(() -> {
                    try {
                        return next();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                })
                .takeWhile(Optional::isPresent)
                .map(Optional::orElseThrow)
                .iterator();
    }

    /**
     * Moves to a regular file and returns its content, under any of its hard-linked names. Symbolic links are not
     * followed.
     *
     * @param path the path in the header; a leading {@code /} or {@code ./} makes no difference
     * @return empty if the package has no such regular file, or only its ghost
     * @throws IllegalStateException if the payload has already moved past the file
     */
    public Optional<InputStream> openFile(String path) throws IOException {
        Optional<FileInfo> wanted = regularFile(path);
        return wanted.isEmpty() ? Optional.empty() : moveTo(wanted.get());
    }

    /**
     * Reads one file whole, as {@link #openFile} finds it.
     *
     * @throws RpmLimitException if it is larger than {@link Limits#fileBytes()}
     */
    public Optional<byte[]> readFile(String path) throws IOException {
        Optional<FileInfo> wanted = regularFile(path);
        if (wanted.isEmpty()) return Optional.empty();
        long size = wanted.get().size();
        long most = Math.min(limits.fileBytes(), Integer.MAX_VALUE - 8);
        if (size > most)
            throw new RpmLimitException(
                    rpm.location(), rpm.payloadOffset(), path + " has " + size + " bytes", most, "withFileBytes");
        Optional<InputStream> content = moveTo(wanted.get());
        if (content.isEmpty()) return Optional.empty();
        try {
            byte[] bytes = new byte[(int) size];
            content.get().readNBytes(bytes, 0, bytes.length);
            return Optional.of(bytes);
        } catch (OutOfMemoryError e) {
            throw HostFailures.outOfMemory(rpm.location(), "the " + size + " bytes of " + path, e);
        }
    }

    private Optional<FileInfo> regularFile(String path) {
        String name = EntryReader.bare(path);
        return rpm.files().stream()
                .filter(file -> file.type() == FileType.REGULAR
                        && !file.isGhost()
                        && EntryReader.bare(file.path()).equals(name))
                .findFirst();
    }

    private Optional<InputStream> moveTo(FileInfo wanted) throws IOException {
        boolean fromStart = !started;
        Set<FileInfo> names = new HashSet<>(wanted.hardLinks());
        for (Optional<PayloadEntry> entry = next(); entry.isPresent(); entry = next()) {
            FileInfo file = entry.get().file();
            if (entry.get().hardLinkTo().isEmpty()
                    && names.contains(file)
                    && file.size() == wanted.size()
                    && file.digest().equals(wanted.digest()))
                return Optional.of(entry.get().content());
        }
        if (fromStart) return Optional.empty();
        throw new IllegalStateException("the payload has already moved past " + wanted + "; open it again");
    }

    /**
     * Unpacks every file below a folder, which is created if need be, with its permissions, time and links. Owners are
     * not restored. Files that are already there are replaced.
     *
     * <p>Nothing is written outside the folder. A name with {@code ..} is an error, and so is a path through a symbolic
     * link that is absolute or leads out. All content is checked before the first file takes its place, and a later
     * failure is undone, so an extraction that fails or is interrupted changes nothing. What a killed process leaves is
     * removed by the next extraction there. Others must not change the directory meanwhile.
     *
     * @throws IllegalStateException if entries were already read
     */
    public Extraction extractTo(Path folder, ExtractOption... options) throws IOException {
        return extractTo(folder, file -> true, options);
    }

    /**
     * Unpacks the files that a filter accepts, under the rules of {@link #extractTo(Path, ExtractOption...)}. Parent
     * directories that it does not accept are created with default permissions. The whole payload is still
     * decompressed.
     *
     * @param filter is asked once about each file, directory and link, before anything is written
     * @throws IllegalStateException if entries were already read
     * @since 1.2
     */
    public Extraction extractTo(Path directory, Predicate<? super FileInfo> filter, ExtractOption... options)
            throws IOException {
        try (OutputDirectory output = new OutputDirectory(directory);
                StagedFiles staged = stageIn(directory, filter, options)) {
            Extraction extraction = staged.place();
            output.keep();
            return extraction;
        }
    }

    /**
     * Does the slow half of {@link #extractTo}: it unpacks and checks the files, and leaves placing them to the result,
     * which outlives this payload. Threads may stage several packages in one folder at once, while one of them places
     * the finished ones in turn. The directory is created if need be. {@code RpmExtractor} does all this for a list of
     * packages.
     *
     * @throws IllegalStateException if entries were already read
     */
    public StagedFiles stageIn(Path folder, ExtractOption... options) throws IOException {
        return stageIn(folder, file -> true, options);
    }

    /**
     * Unpacks and checks the files that a filter accepts, and leaves placing them to the result, as
     * {@link #stageIn(Path, ExtractOption...)} does.
     *
     * @throws IllegalStateException if entries were already read
     * @since 1.2
     */
    public StagedFiles stageIn(Path directory, Predicate<? super FileInfo> filter, ExtractOption... options)
            throws IOException {
        requireNonNull(filter);
        startWholeRead();
        try {
            Extractor extractor = new Extractor(rpm, directory, filter, List.of(options));
            extractor.stage(this);
            return new StagedFiles(extractor);
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    /**
     * Writes a standard cpio archive, as {@code rpm2cpio} does, and leaves the stream open. A stripped archive is
     * converted. Where the archive and the header differ on a mode, time or link, the header wins. After an error, what
     * was written is not to be used.
     *
     * @throws RpmFormatException also if a file has 4 GiB or more, which cpio cannot hold; {@link #writeTar} can
     * @throws IllegalStateException if entries were already read
     */
    public void writeCpio(OutputStream out) throws IOException {
        startWholeRead();
        OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
        try {
            if (cpio.startsStripped()) {
                new CpioWriter(rpm, buffered).convert(this);
            } else {
                CpioCopier copier = new CpioCopier(rpm, buffered);
                entries.copier = copier;
                copier.copy(this, cpio);
            }
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
        buffered.flush();
    }

    /**
     * Writes an uncompressed tar archive in GNU format, much as {@code rpm2archive -n} does, and leaves the stream
     * open. Files of any size fit. Names keep their bytes and start with {@code ./}; owners are given by name; ghosts
     * and capabilities are left out. After an error, what was written is not to be used.
     *
     * @throws RpmFormatException also for a socket, which tar cannot hold
     * @throws IllegalStateException if entries were already read
     * @since 1.2
     */
    public void writeTar(OutputStream out) throws IOException {
        startWholeRead();
        OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
        try {
            TarWriter.convert(rpm, this, buffered);
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        } catch (LinkageError e) {
            throw HostFailures.commonsCompress(rpm.location(), "writing tar", e);
        }
        buffered.flush();
    }

    private void startWholeRead() {
        if (started)
            throw new IllegalStateException(
                    "entries of " + rpm.location() + " were already read; open its payload again");
        archive.expectWholeRead();
    }

    /** Releases the decoder. */
    @Override
    public void close() throws IOException {
        closed = true;
        cpio.close();
    }
}
