package org.rpm4j;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.Parallel;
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

    /** Returns the {@code *.rpm} files below a folder, sorted. Links to files count; links to folders below it are not followed. */
    public static List<Path> list(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        Deque<Path> folders = new ArrayDeque<>(List.of(folder));
        while (!folders.isEmpty()) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(folders.pop())) {
                for (Path entry : entries) {
                    BasicFileAttributes kind =
                            Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
                    if (kind.isDirectory()) {
                        folders.push(entry);
                    } else if (entry.toString().endsWith(".rpm") && (kind.isRegularFile() || isLinkToList(entry))) {
                        files.add(entry);
                    }
                }
            } catch (DirectoryIteratorException e) {
                throw e.getCause();
            }
        }
        Collections.sort(files);
        return Collections.unmodifiableList(files);
    }

    /** A dangling link is listed so that it gets its error. A pipe is not, because opening it would block. */
    private static boolean isLinkToList(Path entry) {
        return Files.isRegularFile(entry) || !Files.exists(entry);
    }

    /** Reads the {@link TagSelector#BASE descriptive fields} of every package below a folder. Dependencies and files need another selector. */
    public static List<ScanResult<RpmMetadata>> scan(Path folder) throws IOException {
        return scan(folder, TagSelector.BASE);
    }

    /** Reads the selected tags of every package below a folder, and keeps them in memory. */
    public static List<ScanResult<RpmMetadata>> scan(Path folder, TagSelector selector) throws IOException {
        return scan(folder, selector, rpm -> rpm);
    }

    /** Opens every package below a folder, and keeps only what the reader returns. */
    public static <T> List<ScanResult<T>> scan(Path folder, TagSelector selector, Reader<T> reader) throws IOException {
        return scan(list(folder), selector, Limits.defaults(), reader);
    }

    /** Opens each file, and keeps only what the reader returns. An {@link UncheckedIOException} counts as that file's error. */
    public static <T> List<ScanResult<T>> scan(
            List<Path> files, TagSelector selector, Limits limits, Reader<T> reader) {
        return Parallel.map(List.copyOf(files), file -> {
            try (RpmFile rpm = RpmFile.open(file, selector, limits)) {
                return new ScanResult<>(file, requireNonNull(reader.read(rpm)), null);
            } catch (IOException e) {
                return new ScanResult<T>(file, null, e);
            } catch (UncheckedIOException e) {
                return new ScanResult<T>(file, null, e.getCause());
            }
        });
    }
}
