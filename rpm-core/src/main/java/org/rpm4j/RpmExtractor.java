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
 * <p>Each package is extracted whole or not at all. No scriptlet runs, and where two packages have the same path, the
 * later one replaces the file. Immutable: each {@code with} method returns a copy. Threads may share an instance, but
 * only one call at a time may write into a directory.
 *
 * @since 1.2
 */
public final class RpmExtractor {
    private static final TagSelector PATHS = TagSelector.of(
            Tag.BASE_NAMES, Tag.DIR_NAMES, Tag.DIR_INDEXES, Tag.OLD_FILE_NAMES, Tag.FILE_MODES, Tag.FILE_FLAGS);

    /** The heap that each thread may need for its decoder. */
    private static final long HEAP_PER_THREAD = 256 << 20;

    /** Bounds the packages that wait in staging directories, each of which holds a file descriptor. */
    private static final int BATCH = 256;

    private final Path directory;
    private final ExtractOption[] options;
    private final Predicate<? super FileInfo> filter;
    private final PackageCheck check;
    private final Limits limits;

    /** Decides whether a package may be extracted. {@code RpmVerifier::requirePackage} in rpm-verify is one. */
    @FunctionalInterface
    public interface PackageCheck {
        /**
         * Returns if the package is acceptable, and throws if it is not. It may be called from several threads at once.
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
     * Returns an extractor for a directory, which is created if need be. It takes every file, and checks no signature.
     */
    public static RpmExtractor into(Path directory) {
        return new RpmExtractor(directory, new ExtractOption[0], file -> true, rpm -> {}, Limits.defaults());
    }

    /** Returns a copy with these options in place of the earlier ones. */
    public RpmExtractor withOptions(ExtractOption... options) {
        return new RpmExtractor(directory, List.of(options).toArray(ExtractOption[]::new), filter, check, limits);
    }

    /**
     * Returns a copy that extracts only the files, directories and links that a filter accepts. It may be called from
     * several threads at once.
     */
    public RpmExtractor withFilter(Predicate<? super FileInfo> filter) {
        return new RpmExtractor(directory, options, filter, check, limits);
    }

    /**
     * Returns a copy that runs a check on each open package first, so that the package that passed is the one
     * extracted.
     */
    public RpmExtractor withCheck(PackageCheck check) {
        return new RpmExtractor(directory, options, filter, check, limits);
    }

    /**
     * Returns a copy that opens packages under these limits, and keeps to their {@linkplain Limits#withThreads thread
     * limit}.
     */
    public RpmExtractor withLimits(Limits limits) {
        return new RpmExtractor(directory, options, filter, check, limits);
    }

    /**
     * Checks and extracts an open package, such as one from a URL, and leaves it open. The limits are those that it was
     * opened with.
     *
     * @throws IllegalStateException if it comes from a stream whose payload was already read, as a signature check does
     */
    public Extraction extract(RpmFile rpm) throws IOException {
        check.check(rpm);
        try (Payload payload = rpm.payload()) {
            return payload.extractTo(directory, filter, options);
        }
    }

    /**
     * Extracts package files, and returns a result or an error for each. One that fails does not stop the others. They
     * are unpacked in parallel and take their places one at a time, in the order of {@link Extraction#order}, which is
     * also that of the results.
     *
     * @throws IOException if the directory cannot be created, or the thread is interrupted; the packages placed until
     *     then stay
     */
    public List<ScanResult<Extraction>> extractAll(List<Path> files) throws IOException {
        List<ScanResult<Extraction>> results = new ArrayList<>();
        extractAll(files, results::add);
        return List.copyOf(results);
    }

    /**
     * Extracts package files as {@link #extractAll(List)} does, but keeps no results, each of which holds its package's
     * header.
     *
     * @param listener gets each result when its package is in place, one call at a time, from any of the threads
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

    /** Files that cannot be read come last, and get their errors when they are opened again. */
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
        long affordable = Math.max(1, Runtime.getRuntime().maxMemory() / HEAP_PER_THREAD);
        int threads = (int) Math.min(Math.min(Parallel.threads(limits), files.size()), affordable);
        Limits each = Parallel.share(limits, threads);
        Queue<StagedFiles> staged = new ConcurrentLinkedQueue<>();
        try {
            Parallel.inOrder(
                    files,
                    threads,
                    file -> ScanResult.of(file, () -> stage(file, each, staged)),
                    result -> listener.accept(ScanResult.of(result.path(), () -> place(result.orThrow(), staged))));
        } finally {
            for (StagedFiles left : staged) left.close();
        }
    }

    private StagedFiles stage(Path file, Limits each, Queue<StagedFiles> staged) throws IOException {
        try (RpmFile rpm = RpmFile.open(file, TagSelector.ALL, each)) {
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
