package org.rpm4j.payload;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmHostException;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.internal.io.OutputDirectory;
import org.rpm4j.internal.io.StagingDirectory;
import org.rpm4j.internal.io.TemporaryFiles;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Extracts one package in three steps. First, every file is written to a staging directory, checked and given its mode.
 * Next, the destination of each file is resolved. Finally, the files are moved into place in a transaction that is
 * rolled back on failure.
 */
final class Extractor implements Closeable {
    private static final int SETUID_AND_SETGID = 06000;

    private final RpmMetadata rpm;
    private final Path root;
    private final List<ExtractOption> options;
    private final List<ByteBuffer> linkTargets;
    private final Map<FileInfo, List<Path>> selected = new TreeMap<>(Comparator.comparingInt(FileInfo::index));
    private final Set<FileInfo> written = new TreeSet<>(Comparator.comparingInt(FileInfo::index));
    private final List<Extraction.Skipped> skipped = new ArrayList<>();
    private final StagingDirectory staging;

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private record Move(FileInfo file, TargetDirectory.Destination destination) {}

    /** Validates the selected paths before creating anything, then creates the target and staging directories. */
    Extractor(RpmMetadata rpm, Path directory, Predicate<? super FileInfo> filter, List<ExtractOption> options)
            throws IOException {
        this.rpm = rpm;
        this.options = options;
        this.linkTargets = RawNames.linkTargets(rpm);
        for (FileInfo file : rpm.files()) {
            if (!file.isGhost() && filter.test(file))
                attempt(
                        file,
                        () -> selected.put(file, TargetDirectory.names(directory.getFileSystem(), file.rawPath())));
        }
        this.root = OutputDirectory.create(directory);
        this.staging = createStaging();
    }

    /**
     * Creates the staging directory in the root or, if that is read-only, in a writable directory that will receive a
     * file. A rename needs its source and destination on the same mount.
     */
    private StagingDirectory createStaging() throws IOException {
        if (Files.isWritable(root)) return StagingDirectory.createIn(root);
        Optional<Path> writable = selected.values().stream()
                .map(this::firstWritableParent)
                .flatMap(Optional::stream)
                .findFirst();
        Path parent = writable.orElse(Path.of(TemporaryFiles.directory()));
        StagingDirectory.removeAbandonedIn(parent);
        try {
            return StagingDirectory.createIn(parent);
        } catch (IOException e) {
            if (writable.isPresent()) throw e;
            throw HostFailures.temporaryDirectory(rpm.location() + ": " + root + " is read-only", parent.toString(), e);
        }
    }

    private Optional<Path> firstWritableParent(List<Path> names) {
        Path at = root;
        for (Path name : names.subList(0, Math.max(0, names.size() - 1))) {
            at = at.resolve(name);
            if (!Files.isDirectory(at, LinkOption.NOFOLLOW_LINKS)) break;
            if (Files.isWritable(at)) return Optional.of(at);
        }
        return Optional.empty();
    }

    /** Writes the selected files into the staging directory, which is deleted on failure. */
    void stage(Payload payload) throws IOException {
        byte[] block = new byte[1 << 16];
        try {
            for (PayloadEntry entry : payload) {
                FileInfo file = entry.file();
                // Only one entry of a hard link set carries the content, and it may not be a selected one.
                boolean carriesContent = entry.hardLinkTo().isEmpty()
                        && file.hardLinks().stream().anyMatch(selected::containsKey);
                if (selected.containsKey(file) || carriesContent) attempt(file, () -> stage(entry, block));
            }
        } catch (IOException | RuntimeException | Error e) {
            try (staging) {
                throw e;
            }
        }
    }

    private void stage(PayloadEntry entry, byte[] block) throws IOException {
        FileInfo file = entry.file();
        Path staged = staging.file(file.index());
        switch (file.type()) {
            case DIRECTORY -> {}
            case REGULAR -> stageRegular(entry, staged, block);
            case SYMLINK -> stageSymbolicLink(file, staged);
            case FIFO, BLOCK_DEVICE, CHARACTER_DEVICE, SOCKET, UNKNOWN -> {
                if (!options.contains(ExtractOption.CREATE_DEVICES)
                        || file.type() == FileType.SOCKET
                        || file.type() == FileType.UNKNOWN) {
                    report(
                            file,
                            "skipped a file of type "
                                    + file.type()
                                            .name()
                                            .toLowerCase(Locale.ROOT)
                                            .replace('_', ' '));
                    return;
                }
                SpecialFiles.createNode(file, staged);
                // The modification time is not set: Java opens the file to set it, which would block on a named pipe.
                Modes.set(staged, mode(file));
            }
        }
        if (selected.containsKey(file)) written.add(file);
    }

    private void stageRegular(PayloadEntry entry, Path staged, byte[] block) throws IOException {
        FileInfo file = entry.file();
        if (entry.hardLinkTo().isPresent()) {
            Path content = staging.file(entry.hardLinkTo().get().index());
            try {
                Files.createLink(staged, content);
            } catch (UnsupportedOperationException | FileSystemException noHardLinks) {
                Modes.copyEvenIfUnreadable(content, staged);
                report(file, "copied it, since this file system has no hard links");
            }
            return;
        }
        InputStream content = entry.content();
        try (OutputStream out = Files.newOutputStream(staged, StandardOpenOption.CREATE_NEW)) {
            for (int count = content.read(block); count >= 0; count = content.read(block)) out.write(block, 0, count);
        }
        Files.setLastModifiedTime(staged, FileTime.from(file.modified()));
        Modes.set(staged, mode(file));
    }

    private void stageSymbolicLink(FileInfo file, Path staged) throws IOException {
        if (file.linkTarget().isEmpty())
            throw new TargetDirectory.UnsafePathException("it is a symbolic link with no target");
        try {
            if (!SpecialFiles.createSymbolicLink(staged, RawNames.linkTarget(linkTargets, file)))
                report(file, "dropped repeated slashes from its target");
        } catch (FileSystemException e) {
            // If a regular file cannot be created either, the cause is an I/O error and not missing link support.
            Files.delete(Files.createFile(staged));
            throw new UnsupportedFileException(
                    "this file system cannot hold the symbolic link (" + e.getReason() + ")");
        }
        Files.getFileAttributeView(staged, BasicFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                .setTimes(FileTime.from(file.modified()), null, null);
    }

    Extraction place() throws IOException {
        try (TargetDirectory target = new TargetDirectory(root)) {
            Map<Path, Move> moves = new LinkedHashMap<>();
            Map<FileInfo, Path> directories = new LinkedHashMap<>();
            for (FileInfo file : List.copyOf(written)) {
                List<Path> names = requireNonNull(selected.get(file));
                attempt(file, () -> {
                    if (file.type() == FileType.DIRECTORY) {
                        planDirectory(file, names, target, directories);
                    } else {
                        add(new Move(file, target.planMove(staging.file(file.index()), names)), moves);
                    }
                });
            }
            executePlan(target, directories, moves.values());
            // Deleting the staging directory changes its parent's modification time, so it must happen first.
            staging.close();
            directories.forEach((file, path) -> setAttributes(file, path, target));
            return new Extraction(List.copyOf(written), skipped);
        }
    }

    private void planDirectory(FileInfo file, List<Path> names, TargetDirectory target, Map<FileInfo, Path> directories)
            throws IOException {
        Path directory = target.planDirectory(names);
        int last = names.size() - 1;
        if (last < 0
                || directory.equals(target.planDirectory(names.subList(0, last)).resolve(names.get(last)))) {
            directories.put(file, directory);
        } else {
            written.remove(file);
            report(
                    file,
                    "kept the symbolic link in the place of this directory, so its files went to /"
                            + root.relativize(directory));
        }
    }

    /**
     * Adds a move to the plan. If a symbolic link gives two paths the same destination, the later file wins, as in rpm.
     */
    private void add(Move move, Map<Path, Move> moves) throws UnsupportedFileException {
        Path path = move.destination().path();
        Move earlier = moves.get(path);
        if (earlier != null && !earlier.file().rawPath().equals(move.file().rawPath())) {
            // Paths on Windows are equal if they differ only in case.
            if (!earlier.destination().path().toString().equals(path.toString()))
                throw UnsupportedFileException.nameClash();
            written.remove(earlier.file());
            report(earlier.file(), "skipped it, since " + move.file() + " leads to the same place");
        }
        moves.put(path, move);
    }

    private void executePlan(TargetDirectory target, Map<FileInfo, Path> directories, Collection<Move> moves)
            throws IOException {
        try (FilePlacer placer = new FilePlacer(root)) {
            Map<Path, UnsupportedFileException> refused;
            try {
                refused = target.createDirectories(placer);
            } catch (FileSystemException e) {
                throw new IOException(rpm.location() + ": cannot create the directory " + Failures.describe(e), e);
            }
            for (Map.Entry<FileInfo, Path> directory : directories.entrySet())
                attempt(directory.getKey(), () -> throwIfPresent(refused.get(directory.getValue())));
            for (Move move : moves) {
                Path path = move.destination().path();
                attempt(move.file(), () -> {
                    throwIfPresent(refused.get(path.getParent()));
                    placer.move(
                            staging.file(move.file().index()),
                            path,
                            move.destination().occupied());
                });
            }
            placer.commit();
        }
    }

    private static void throwIfPresent(@Nullable UnsupportedFileException failure) throws UnsupportedFileException {
        if (failure != null) throw failure;
    }

    private void setAttributes(FileInfo file, Path directory, TargetDirectory target) {
        // The target directory belongs to the caller, so its mode is left unchanged.
        if (directory.equals(root) || !written.contains(file)) return;
        try {
            Files.setLastModifiedTime(directory, FileTime.from(file.modified()));
            target.setModeAtEnd(directory, mode(file));
        } catch (IOException notOwner) {
            report(
                    file,
                    "left the mode and time of the existing directory as they are: " + Failures.describe(notOwner));
        }
    }

    private int mode(FileInfo file) {
        if ((file.mode() & SETUID_AND_SETGID) == 0 || options.contains(ExtractOption.KEEP_SETUID)) return file.mode();
        report(file, "dropped its " + ((file.mode() & 04000) != 0 ? "setuid" : "setgid") + " bit");
        return file.mode() & ~SETUID_AND_SETGID;
    }

    private void report(FileInfo file, String reason) {
        skipped.add(new Extraction.Skipped(file, reason));
    }

    /** Runs a step for one file, and adds the package and file name to any error. */
    private void attempt(FileInfo file, Step step) throws IOException {
        try {
            step.run();
        } catch (RpmFormatException | RpmHostException | RpmHttpException | InterruptedIOException e) {
            throw e;
        } catch (TargetDirectory.UnsafePathException e) {
            throw new RpmFormatException(rpm.location(), "refused to extract " + file + ": " + e.getMessage());
        } catch (UnsupportedFileException e) {
            skipOrRefuse(file, Failures.reason(e));
        } catch (IOException e) {
            Failures.checkInterrupt();
            throw new IOException(rpm.location() + ": cannot extract " + file + ": " + Failures.describe(e), e);
        } catch (UnsupportedOperationException | InvalidPathException e) {
            skipOrRefuse(file, "this file system cannot hold it");
        }
    }

    private void skipOrRefuse(FileInfo file, String reason) throws IOException {
        if (!options.contains(ExtractOption.SKIP_UNSUPPORTED))
            throw new IOException(rpm.location() + ": refused to extract " + file + ": " + reason
                    + "; ExtractOption.SKIP_UNSUPPORTED skips such files");
        written.remove(file);
        report(file, "skipped it: " + reason);
    }

    @Override
    public void close() throws IOException {
        staging.close();
    }
}
