package org.rpm4j;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Finds the packages in a directory tree, and reads them in parallel.
 *
 * <pre>{@code
 * for (ScanResult<RpmMetadata> result : RpmFolder.scan(Path.of("packages"))) {
 *     result.value().ifPresent(rpm -> System.out.println(rpm.nevra()));
 *     result.error().ifPresent(error -> System.err.println(error.getMessage()));
 * }
 * }</pre>
 *
 * <p>A file that cannot be read gets a result with its error, and the scan continues. Results are in the order of the
 * files, which for a directory is sorted by path. All worker threads have ended when a call returns.
 */
public final class RpmFolder {
    private RpmFolder() {}

    /**
     * A function that computes a value from each package of a scan. It is called on several threads at once.
     *
     * @param <T> the type of the value
     */
    @FunctionalInterface
    public interface Reader<T> {
        /**
         * Computes the value for one package, which is closed after this call.
         *
         * @return the value, never null
         * @throws IOException to make this file's result an error
         */
        T read(RpmFile rpm) throws IOException;
    }

    /**
     * Returns the {@code *.rpm} files in a directory and its subdirectories, sorted by path. Symbolic links to files
     * are included; symbolic links to subdirectories are not followed.
     *
     * @throws IOException if the directory or any subdirectory cannot be read; {@link #search} continues past an
     *     unreadable subdirectory
     */
    public static List<Path> list(Path directory) throws IOException {
        FolderListing listing = search(directory);
        if (!listing.errors().isEmpty())
            throw listing.errors().values().iterator().next();
        return listing.files();
    }

    /**
     * Finds the {@code *.rpm} files in a directory and its subdirectories. The result also lists the entries that could
     * not be read, and the symbolic links to directories, which are not followed.
     *
     * @throws IOException only if the directory itself cannot be read
     * @since 1.1
     */
    public static FolderListing search(Path directory) throws IOException {
        return new FolderListing(directory);
    }

    /**
     * Reads the {@linkplain TagSelector#BASE descriptive fields} of every package under a directory. To read
     * dependencies or files, pass a selector to {@link #scan(Path, TagSelector)}.
     *
     * @throws IOException if the directory itself cannot be read, or the thread is interrupted
     */
    public static List<ScanResult<RpmMetadata>> scan(Path directory) throws IOException {
        return scan(directory, TagSelector.BASE);
    }

    /**
     * Reads the selected tags of every package under a directory, and keeps them in memory. The files are closed, so
     * only their metadata is available.
     *
     * @throws IOException if the directory itself cannot be read, or the thread is interrupted
     */
    public static List<ScanResult<RpmMetadata>> scan(Path directory, TagSelector selector) throws IOException {
        return scan(directory, selector, rpm -> rpm);
    }

    /**
     * Opens every package under a directory, and keeps only the value that the reader returns for each. A subdirectory
     * that cannot be read gets a result with its error.
     *
     * @throws IOException if the directory itself cannot be read, or the thread is interrupted
     */
    public static <T> List<ScanResult<T>> scan(Path directory, TagSelector selector, Reader<T> reader)
            throws IOException {
        return scan(directory, selector, Limits.defaults(), reader);
    }

    /**
     * Opens every package under a directory with the given limits, and keeps only the value that the reader returns for
     * each. A subdirectory that cannot be read gets a result with its error.
     *
     * @param limits the limits for each package, and the {@linkplain Limits#withThreads thread limit} of the scan
     * @throws IOException if the directory itself cannot be read, or the thread is interrupted
     * @since 1.2
     */
    public static <T> List<ScanResult<T>> scan(Path directory, TagSelector selector, Limits limits, Reader<T> reader)
            throws IOException {
        FolderListing listing = search(directory);
        List<ScanResult<T>> results;
        try {
            results = new ArrayList<>(scan(listing.files(), selector, limits, reader));
        } catch (UncheckedIOException interrupted) {
            throw Failures.unwrap(interrupted);
        }
        listing.errors().forEach((path, error) -> results.add(new ScanResult<>(path, null, error)));
        results.sort(Comparator.comparing(ScanResult::path));
        return List.copyOf(results);
    }

    /**
     * Opens the given files in parallel, and keeps only the value that the reader returns for each. If the reader
     * throws {@link UncheckedIOException}, its cause becomes that file's error.
     *
     * @return one result for each file, in the same order
     * @throws UncheckedIOException wrapping an {@link InterruptedIOException}, if the thread is interrupted
     */
    public static <T> List<ScanResult<T>> scan(
            List<Path> files, TagSelector selector, Limits limits, Reader<T> reader) {
        int threads = Math.min(Parallel.threads(limits), files.size());
        Limits perThread = Parallel.share(limits, threads);
        return Parallel.map(
                List.copyOf(files),
                threads,
                file -> ScanResult.of(file, () -> {
                    try (RpmFile rpm = RpmFile.open(file, selector, perThread)) {
                        return reader.read(rpm);
                    }
                }));
    }
}
