package org.rpm4j;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rpm4j.header.Tag;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.OutputDirectory;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.payload.ExtractOption;
import org.rpm4j.payload.Extraction;
import org.rpm4j.payload.Payload;
import org.rpm4j.payload.StagedFiles;

/**
 * Extracts one package or many into a directory, under the rules of {@link Payload#extractTo(Path, ExtractOption...)}.
 *
 * <pre>{@code
 * RpmExtractor extractor = RpmExtractor.into(Path.of("root")).withFilter(file -> !file.isDoc());
 * for (ScanResult<Extraction> result : extractor.extractAll(RpmFolder.list(Path.of("packages")))) {
 *     result.orThrow().skipped().forEach(System.err::println);
 * }
 * }</pre>
 *
 * <p>Each package is extracted completely or not at all. No scriptlet runs, and where two packages have the same path,
 * the later one replaces the file. Immutable: each {@code with} method returns a copy. Threads may share an instance,
 * but only one call at a time may write into a directory.
 *
 * @since 1.2
 */
public final class RpmExtractor {
    private static final TagSelector PATHS = TagSelector.of(
            Tag.BASE_NAMES, Tag.DIR_NAMES, Tag.DIR_INDEXES, Tag.OLD_FILE_NAMES, Tag.FILE_MODES, Tag.FILE_FLAGS);

    /** The heap that each thread may need for its decoder. */
    private static final long HEAP_PER_THREAD = 256 << 20;

    /** The maximum number of staged packages. Each holds a file descriptor until it is moved into place. */
    private static final int BATCH = 256;

    private final Path directory;
    private final ExtractOption[] options;
    private final Predicate<? super FileInfo> filter;
    private final PackageCheck check;
    private final Limits limits;

    /**
     * A check that a package must pass before it is extracted, such as {@code RpmVerifier::requirePackage} in
     * rpm-verify.
     */
    @FunctionalInterface
    public interface PackageCheck {
        /**
         * Returns normally if the package is acceptable. It may be called from several threads at once.
         *
         * @throws IOException to reject the package
         */
        void check(RpmFile rpm) throws IOException;
    }

    private RpmExtractor(
            Path directory,
            ExtractOption[] options,
            Predicate<? super FileInfo> filter,
            PackageCheck check,
            Limits limits) {
        this.directory = requireNonNull(directory);
        this.options = options;
        this.filter = requireNonNull(filter);
        this.check = requireNonNull(check);
        this.limits = requireNonNull(limits);
    }

    /**
     * Returns an extractor that writes into a directory, which extraction creates if necessary. By default it extracts
     * every file and verifies no signature; see {@link #withFilter} and {@link #withCheck}.
     */
    public static RpmExtractor into(Path directory) {
        return new RpmExtractor(directory, new ExtractOption[0], file -> true, rpm -> {}, Limits.defaults());
    }

    /** Returns a copy with the given options. They replace any options set earlier. */
    public RpmExtractor withOptions(ExtractOption... options) {
        return new RpmExtractor(directory, List.of(options).toArray(ExtractOption[]::new), filter, check, limits);
    }

    /**
     * Returns a copy that extracts only the files, directories and links that a filter accepts. The filter replaces any
     * set earlier, and may be called from several threads at once.
     */
    public RpmExtractor withFilter(Predicate<? super FileInfo> filter) {
        return new RpmExtractor(directory, options, filter, check, limits);
    }

    /**
     * Returns a copy that runs a check on each package before extracting it. The check and the extraction use the same
     * open file, so the package that passed is the one extracted. The check replaces any set earlier.
     */
    public RpmExtractor withCheck(PackageCheck check) {
        return new RpmExtractor(directory, options, filter, check, limits);
    }

    /**
     * Returns a copy that opens packages under these limits, and honours their {@linkplain Limits#withThreads thread
     * limit}.
     */
    public RpmExtractor withLimits(Limits limits) {
        return new RpmExtractor(directory, options, filter, check, limits);
    }

    /**
     * Checks and extracts an open package, such as one from a URL, and leaves it open. The limits that the package was
     * opened with apply, not those of {@link #withLimits}.
     *
     * @throws IllegalStateException if the package comes from a stream whose payload was already read, for example by a
     *     signature check
     */
    public Extraction extract(RpmFile rpm) throws IOException {
        check.check(rpm);
        try (Payload payload = rpm.payload()) {
            return payload.extractTo(directory, filter, options);
        }
    }

    /**
     * Extracts package files, and returns a result or an error for each. A package that fails does not stop the others.
     * Packages are unpacked in parallel into staging directories, then moved into place one at a time, in the order of
     * {@link Extraction#order}.
     *
     * @return the results in the order of placement, which may differ from the order of {@code files}
     * @throws IOException if the directory cannot be created, or the thread is interrupted; packages that are already
     *     in place remain
     */
    public List<ScanResult<Extraction>> extractAll(List<Path> files) throws IOException {
        List<ScanResult<Extraction>> results = new ArrayList<>();
        extractAll(files, results::add);
        return List.copyOf(results);
    }

    /**
     * Extracts package files in parallel, and passes a result or an error for each to a listener. A package that fails
     * does not stop the others. Use this instead of {@link #extractAll(List)} for many packages: it keeps no results,
     * each of which holds its package's header in memory.
     *
     * @param listener receives each result once its package is in place or has failed; calls never overlap, but may
     *     come from any of the threads
     * @throws IOException if the directory cannot be created, or the thread is interrupted; packages that are already
     *     in place remain
     */
    public void extractAll(List<Path> files, Consumer<? super ScanResult<Extraction>> listener) throws IOException {
        requireNonNull(listener);
        try (OutputDirectory output = new OutputDirectory(directory)) {
            List<Path> ordered = inPlacementOrder(List.copyOf(files));
            for (int start = 0; start < ordered.size(); start += BATCH) {
                extractBatch(ordered.subList(start, Math.min(ordered.size(), start + BATCH)), result -> {
                    if (result.error().isEmpty()) output.keep();
                    listener.accept(result);
                });
            }
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
    }

    /** Files that cannot be read come last, and their errors are reported when they are opened again. */
    private List<Path> inPlacementOrder(List<Path> files) {
        if (files.size() < 2) return files;
        Map<RpmMetadata, Path> readable = new LinkedHashMap<>();
        List<Path> unreadable = new ArrayList<>();
        for (ScanResult<RpmMetadata> result : RpmFolder.scan(files, PATHS, limits, RpmExtractor::withDecodedFiles))
            result.value()
                    .ifPresentOrElse(rpm -> readable.put(rpm, result.path()), () -> unreadable.add(result.path()));
        return Stream.concat(
                        Extraction.order(List.copyOf(readable.keySet())).stream()
                                .map(readable::get),
                        unreadable.stream())
                .toList();
    }

    /** Decoding is lazy, and a malformed file list must fail its own package, not the ordering of all. */
    private static RpmMetadata withDecodedFiles(RpmFile rpm) {
        rpm.files().forEach(FileInfo::isGhost);
        rpm.files().forEach(FileInfo::type);
        return rpm;
    }

    private void extractBatch(List<Path> files, Consumer<ScanResult<Extraction>> listener) throws IOException {
        long threadsThatFitHeap = Math.max(1, Runtime.getRuntime().maxMemory() / HEAP_PER_THREAD);
        int threads = (int) Math.min(Math.min(Parallel.threads(limits), files.size()), threadsThatFitHeap);
        Limits perThread = Parallel.share(limits, threads);
        Queue<StagedFiles> staged = new ConcurrentLinkedQueue<>();
        try {
            Parallel.inOrder(
                    files,
                    threads,
                    file -> ScanResult.of(file, () -> stage(file, perThread, staged)),
                    result -> listener.accept(ScanResult.of(result.path(), () -> place(result.orThrow(), staged))));
        } finally {
            for (StagedFiles left : staged) left.close();
        }
    }

    private StagedFiles stage(Path file, Limits perThread, Queue<StagedFiles> staged) throws IOException {
        try (RpmFile rpm = RpmFile.open(file, TagSelector.ALL, perThread)) {
            check.check(rpm);
            try (Payload payload = rpm.payload()) {
                StagedFiles files = payload.stageIn(directory, filter, options);
                staged.add(files);
                return files;
            }
        }
    }

    private static Extraction place(StagedFiles files, Queue<StagedFiles> staged) throws IOException {
        staged.remove(files);
        try (files) {
            return files.place();
        }
    }
}
