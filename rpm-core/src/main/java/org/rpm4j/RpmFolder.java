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
 * Reads many packages in parallel. A bad file gives an error in its own result, and the rest go on. Results keep the
 * order of the files, and every thread has ended when a call returns.
 */
public final class RpmFolder {
    private RpmFolder() {}

    /**
     * What to take from each package of a scan. It runs on several threads at once.
     *
     * @param <T> the type of the value
     */
    @FunctionalInterface
    public interface Reader<T> {
        /** Returns a value, not null, from a package that is closed afterwards. */
        T read(RpmFile rpm) throws IOException;
    }

    /**
     * Returns the {@code *.rpm} files below a folder, sorted. Links to files count; links to folders below it are not
     * followed.
     *
     * @throws IOException also if a subfolder cannot be read; {@link #search} goes on past one
     */
    public static List<Path> list(Path folder) throws IOException {
        FolderListing listing = search(folder);
        if (!listing.errors().isEmpty())
            throw listing.errors().values().iterator().next();
        return listing.files();
    }

    /**
     * Finds the packages below a folder, and tells what it could not or did not enter.
     *
     * @throws IOException only if the folder itself cannot be read
     */
    public static FolderListing search(Path folder) throws IOException {
        return new FolderListing(folder);
    }

    /**
     * Reads the {@link TagSelector#BASE descriptive fields} of every package below a folder. Dependencies and files
     * need another selector.
     */
    public static List<ScanResult<RpmMetadata>> scan(Path folder) throws IOException {
        return scan(folder, TagSelector.BASE);
    }

    /** Reads the selected tags of every package below a folder, and keeps them in memory. */
    public static List<ScanResult<RpmMetadata>> scan(Path folder, TagSelector selector) throws IOException {
        return scan(folder, selector, rpm -> rpm);
    }

    /**
     * Opens every package below a folder, and keeps only what the reader returns. A subfolder that cannot be read gets
     * a result with its error.
     */
    public static <T> List<ScanResult<T>> scan(Path folder, TagSelector selector, Reader<T> reader) throws IOException {
        return scan(folder, selector, Limits.defaults(), reader);
    }

    /**
     * Opens every package below a directory under the given limits, and keeps only what the reader returns. A
     * subdirectory that cannot be read gets a result with its error.
     *
     * @param limits bound each package, and the {@linkplain Limits#withThreads threads} of the scan
     * @since 1.2
     */
    public static <T> List<ScanResult<T>> scan(Path folder, TagSelector selector, Limits limits, Reader<T> reader)
            throws IOException {
        FolderListing listing = search(folder);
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
     * Opens each file, and keeps only what the reader returns. An {@link UncheckedIOException} from the reader counts
     * as that file's error.
     *
     * @throws UncheckedIOException around an {@link InterruptedIOException}, if the thread is interrupted
     */
    public static <T> List<ScanResult<T>> scan(
            List<Path> files, TagSelector selector, Limits limits, Reader<T> reader) {
        int threads = Math.min(Parallel.threads(limits), files.size());
        Limits each = Parallel.share(limits, threads);
        return Parallel.map(
                List.copyOf(files),
                threads,
                file -> ScanResult.of(file, () -> {
                    try (RpmFile rpm = RpmFile.open(file, selector, each)) {
                        return reader.read(rpm);
                    }
                }));
    }
}
