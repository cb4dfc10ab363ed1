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
 * Streams the files of a package, to read them, extract them or convert them to cpio or tar.
 *
 * <pre>{@code
 * try (RpmFile rpm = RpmFile.open(Path.of("hello.rpm"));
 *         Payload payload = rpm.payload()) {
 *     for (PayloadEntry entry : payload) {
 *         long bytes = entry.content().transferTo(OutputStream.nullOutputStream());
 *         System.out.println(entry.file().path() + " " + bytes);
 *     }
 * }
 * }</pre>
 *
 * <p>A payload can be read only once, in archive order. Memory use does not depend on the sizes of the files. Methods
 * that read the whole payload, such as {@link #extractTo}, decode the blocks of an xz payload on several threads if the
 * package is a file, within {@link Limits#decoderBytes()}.
 *
 * <p>The archive is checked against the header. An unlisted file, a missing file, or a wrong size or digest causes an
 * {@link RpmFormatException}. After an error, further reads fail too. {@code %ghost} files have no entry. Signatures
 * are not checked; use {@code RpmVerifier} in rpm-verify for that.
 *
 * <p>This class is not thread-safe.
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
     * Opens a payload from a stream of its stored bytes. Most callers should use {@code RpmFile.payload()} instead.
     * Closing the result leaves the stream open.
     *
     * @param rpm the headers of the package that the payload belongs to
     * @param stored the payload as stored in the package, usually compressed, positioned at its first byte
     * @param limits the limits on file sizes, decoder memory and threads
     * @throws RpmFormatException if this is a delta package
     * @throws RpmLimitException if the total size of the files exceeds {@link Limits#payloadBytes()}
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
                // Hard links in one set may declare different sizes, and then each can have its own content.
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
     * Disables checking file contents against the digests in the header. Use it only for a package that has already
     * been verified. This modifies the payload; it does not return a copy.
     *
     * @return this payload
     */
    public Payload skipDigestChecks() {
        entries.checksDigests = false;
        return this;
    }

    /**
     * Advances to the next entry, skipping any unread content of the current one.
     *
     * @return the next entry, or empty at the end of the archive
     * @throws RpmFormatException if the archive is corrupt or does not match the header
     * @throws IllegalStateException if this payload is closed
     */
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
     * Returns an iterator over the remaining entries. It wraps I/O errors in {@link UncheckedIOException}. Calling
     * {@code hasNext} advances the payload, so read the content of an entry before that.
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
     * Advances to a regular file and returns its content. Any of the file's hard-linked paths may be given. Symbolic
     * links are not followed.
     *
     * @param path the path in the header; a leading {@code /} or {@code ./} is ignored
     * @return the content, or empty if the package has no such regular file or lists it as {@code %ghost}
     * @throws IllegalStateException if the payload has already advanced past the file
     */
    public Optional<InputStream> openFile(String path) throws IOException {
        Optional<FileInfo> wanted = regularFile(path);
        return wanted.isEmpty() ? Optional.empty() : moveTo(wanted.get());
    }

    /**
     * Advances to a regular file and reads all of it into memory. Any of the file's hard-linked paths may be given.
     * Symbolic links are not followed.
     *
     * @param path the path in the header; a leading {@code /} or {@code ./} is ignored
     * @return the content, or empty if the package has no such regular file or lists it as {@code %ghost}
     * @throws RpmLimitException if the file is larger than {@link Limits#fileBytes()}
     * @throws IllegalStateException if the payload has already advanced past the file
     */
    public Optional<byte[]> readFile(String path) throws IOException {
        Optional<FileInfo> wanted = regularFile(path);
        if (wanted.isEmpty()) return Optional.empty();
        long size = wanted.get().size();
        long maxBytes = Math.min(limits.fileBytes(), Integer.MAX_VALUE - 8);
        if (size > maxBytes)
            throw new RpmLimitException(
                    rpm.location(), rpm.payloadOffset(), path + " has " + size + " bytes", maxBytes, "withFileBytes");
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
        String name = EntryReader.stripLeadingSlash(path);
        return rpm.files().stream()
                .filter(file -> file.type() == FileType.REGULAR
                        && !file.isGhost()
                        && EntryReader.stripLeadingSlash(file.path()).equals(name))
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
     * Extracts all files into a directory, preserving permissions, modification times and links. Ownership is not
     * restored. Existing files are replaced.
     *
     * <p>Nothing is written outside the directory. A path that contains {@code ..} is an error, and so is a path
     * through a symbolic link that is absolute or points outside the directory.
     *
     * <p>All content is checked before the first file is moved into place, and a later failure is rolled back, so a
     * failed or interrupted extraction changes nothing. If the process is killed, the next extraction into the
     * directory removes its staging files. Nothing else may modify the directory during the call.
     *
     * @param directory the target directory, which is created if necessary
     * @return the files that were written and skipped
     * @throws RpmFormatException if the payload is corrupt or contains an unsafe path
     * @throws IllegalStateException if entries were already read
     */
    public Extraction extractTo(Path directory, ExtractOption... options) throws IOException {
        return extractTo(directory, file -> true, options);
    }

    /**
     * Extracts the files that match a filter into a directory, with the safety guarantees of {@link #extractTo(Path,
     * ExtractOption...)}. Parent directories that do not match are created with default permissions. The whole payload
     * is still decompressed.
     *
     * @param filter called once for each file, directory and link, before any of them is written
     * @return the files that were written and skipped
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
     * Unpacks and checks all files in a hidden staging directory, without moving them into place. This is the slow half
     * of {@link #extractTo}; call {@link StagedFiles#place()} to finish.
     *
     * <p>Threads may stage several packages in one directory concurrently, while one thread places the finished ones in
     * turn. {@code RpmExtractor} does this for a list of packages.
     *
     * @param directory the target directory, which is created if necessary
     * @return the staged files, which stay valid after this payload is closed and must be closed by the caller
     * @throws IllegalStateException if entries were already read
     * @since 1.1
     */
    public StagedFiles stageIn(Path directory, ExtractOption... options) throws IOException {
        return stageIn(directory, file -> true, options);
    }

    /**
     * Unpacks and checks the files that match a filter in a hidden staging directory. Call {@link StagedFiles#place()}
     * to move them into the target directory.
     *
     * @param directory the target directory, which is created if necessary
     * @return the staged files, which stay valid after this payload is closed and must be closed by the caller
     * @throws IllegalStateException if entries were already read
     * @see #stageIn(Path, ExtractOption...)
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
        } finally {
            archive.endWholeRead();
        }
    }

    /**
     * Writes the payload as an uncompressed cpio archive, like {@code rpm2cpio}, and leaves the stream open. An archive
     * in rpm's stripped format is converted to the standard one. If the archive and the header disagree on a mode, time
     * or link, the header's value is written. Discard the output if this method throws.
     *
     * @throws RpmFormatException if the payload is corrupt, or a file is 4 GiB or larger, which cpio cannot represent;
     *     use {@link #writeTar} for such files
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
        } finally {
            archive.endWholeRead();
        }
        buffered.flush();
    }

    /**
     * Writes the payload as an uncompressed GNU tar archive, much like {@code rpm2archive -n}, and leaves the stream
     * open. There is no limit on file size in this format. Paths keep their original bytes and start with {@code ./}.
     * Owners are stored by name. {@code %ghost} files and file capabilities are omitted. Discard the output if this
     * method throws.
     *
     * @throws RpmFormatException if the payload is corrupt or contains a socket, which tar cannot represent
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
        } finally {
            archive.endWholeRead();
        }
        buffered.flush();
    }

    private void startWholeRead() {
        if (started)
            throw new IllegalStateException(
                    "entries of " + rpm.location() + " were already read; open its payload again");
        archive.expectWholeRead(rpm.installedSize().orElse(0));
    }

    /** Releases the decompressor. The underlying package or stream stays open. */
    @Override
    public void close() throws IOException {
        closed = true;
        cpio.close();
    }
}
