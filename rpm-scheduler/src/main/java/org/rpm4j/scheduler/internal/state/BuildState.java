package org.rpm4j.scheduler.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.concurrent.Parallel;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.repo.Repodata;

/**
 * The state of all runs in one directory. A finished build is a directory of packages and their record, which one
 * rename puts in place, so that a run killed at any moment leaves the old build or the new one and nothing in between.
 */
public final class BuildState implements Closeable {
    private static final String MARKER = "rpm4j-state";
    private static final String FORMAT = "rpm4j build state ";
    private static final String PASSED_TESTS = "passed-tests";
    private static final int VERSION = 3;

    public final Path root;
    private final Map<String, BuildRecord> records = new TreeMap<>();
    private final Map<String, Path> directories = new HashMap<>();
    private final Set<String> passedTests = new HashSet<>();
    public final List<String> warnings = new ArrayList<>();
    private @Nullable Closeable lock;
    private long sequence;

    private BuildState(Path root) {
        this.root = root.toAbsolutePath().normalize();
    }

    /** Reads the state and changes nothing. The directory need not exist. */
    public static BuildState read(Path root) throws IOException {
        BuildState state = new BuildState(root);
        if (state.isOurs()) state.load();
        return state;
    }

    /** Locks the directory for one run, and cleans up after a run that was killed. */
    public static BuildState lock(Path root) throws IOException {
        BuildState state = new BuildState(root);
        state.isOurs();
        state.lock =
                DirectoryLock.take(Files.isDirectory(state.root) ? state.root : Files.createDirectories(state.root));
        try {
            state.replace(MARKER, out -> out.write(FORMAT + VERSION + "\n"));
            for (Path replaced : children(state.replaced())) {
                Path place = state.root.resolve("rpms").resolve(replaced.getFileName());
                if (!Files.exists(place)) Files.move(replaced, place);
            }
            discard(state.work());
            // Format 2 marked failed tests here. A test without a recorded pass now runs in any case.
            discard(state.root.resolve("failed-tests"));
            state.load();
            return state;
        } catch (IOException e) {
            state.close();
            throw e;
        }
    }

    private boolean isOurs() throws IOException {
        if (Files.exists(root) && !Files.isDirectory(root)) throw new NotDirectoryException(root.toString());
        Path marker = root.resolve(MARKER);
        if (!Files.exists(marker)) return false;
        String text = TextFiles.decode(TextFiles.readAtMost(marker, 1000)).strip();
        if (IntStream.rangeClosed(1, VERSION).anyMatch(version -> text.equals(FORMAT + version))) return true;
        throw new RpmFormatException(
                marker.toString(),
                text.startsWith(FORMAT)
                        ? "the state has format " + text.substring(FORMAT.length())
                                + ", from a newer rpm4j; this one reads formats up to " + VERSION
                        : "this is not the state of rpm4j");
    }

    private void load() throws IOException {
        children(root.resolve(PASSED_TESTS)).forEach(file -> passedTests.add(String.valueOf(file.getFileName())));
        for (Path directory : Stream.concat(children(replaced()).stream(), children(root.resolve("rpms")).stream())
                .toList()) {
            try {
                if (Files.exists(directory.resolve(BuildRecord.FILE)))
                    register(BuildRecord.read(directory.resolve(BuildRecord.FILE)), directory);
            } catch (RpmFormatException e) {
                warnings.add(e.getMessage() + "; that build is not trusted");
            }
        }
    }

    private void register(BuildRecord record, Path directory) {
        records.put(record.source(), record);
        directories.put(record.source(), directory);
        sequence = Math.max(sequence, record.sequence());
    }

    public Collection<BuildRecord> records() {
        return records.values();
    }

    Optional<BuildRecord> record(String source) {
        return Optional.ofNullable(records.get(source));
    }

    public long nextSequence() {
        return ++sequence;
    }

    public List<Path> rpms(BuildRecord record) {
        return record.rpms().keySet().stream()
                .map(requireNonNull(directories.get(record.source()))::resolve)
                .toList();
    }

    boolean isIntact(BuildRecord record) {
        return !record.rpms().isEmpty()
                && rpms(record).stream()
                        .allMatch(file -> Long.valueOf(file.toFile().length())
                                .equals(record.rpms().get(String.valueOf(file.getFileName()))));
    }

    /**
     * Returns a new, empty directory for one attempt. An agent that outlived a killed run cannot be writing into it.
     */
    public Path newAttempt() throws IOException {
        return Files.createDirectory(
                Files.createDirectories(work()).resolve(UUID.randomUUID().toString()));
    }

    public Path log(String source, boolean test, int attempt) {
        return root.resolve("logs")
                .resolve(safe(source) + (test ? ".test" : "") + (attempt > 1 ? "." + attempt : "") + ".log");
    }

    /** Installs a directory of checked packages as the finished build of a source. */
    public void commit(Path staged, BuildRecord record) throws IOException {
        record.write(staged.resolve(BuildRecord.FILE));
        sync(staged.resolve(BuildRecord.FILE));
        Path place = Files.createDirectories(root.resolve("rpms")).resolve(safe(record.source()));
        Path old = Files.createDirectories(replaced()).resolve(place.getFileName());
        if (Files.exists(place)) Files.move(place, old, StandardCopyOption.ATOMIC_MOVE);
        Files.move(staged, place, StandardCopyOption.ATOMIC_MOVE);
        // A running build may have been given the old files, by paths that the new ones usually take over.
        if (Files.exists(old)) Files.move(old, newAttempt().resolve("old"));
        register(record, place);
    }

    /** Returns the current stamp of a source, given the recorded one. */
    @FunctionalInterface
    public interface Restamp {
        SourceStamp apply(SourceStamp recorded) throws IOException;
    }

    /**
     * Updates the record of a build that was found to be up to date. Format 1 lacks the build root, and formats 1 and 2
     * lack the content digest.
     */
    public void updateRecord(String source, Supplier<Map<String, Long>> inputs, Restamp restamp) throws IOException {
        BuildRecord old = records.get(source);
        if (lock == null || old == null) return;
        BuildRecord record = old.with(restamp.apply(old.stamp()), old.inputs().orElseGet(inputs));
        if (record.equals(old)) return;
        writeAtomically(record, requireNonNull(directories.get(source)).resolve(BuildRecord.FILE));
        records.put(source, record);
    }

    private void writeAtomically(BuildRecord record, Path file) throws IOException {
        Path part = newAttempt().resolve(BuildRecord.FILE);
        record.write(part);
        sync(part);
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Returns the record of a source's last test, if that passed and the source has not been built since. */
    public Optional<BuildRecord> passedTest(String source) throws IOException {
        try {
            return passedTests.contains(safe(source))
                    ? Optional.of(BuildRecord.read(testFile(source)))
                    : Optional.empty();
        } catch (RpmFormatException e) {
            warnings.add(e.getMessage() + "; that test is run again");
            return Optional.empty();
        }
    }

    public void recordPassedTest(BuildRecord record) throws IOException {
        Files.createDirectories(root.resolve(PASSED_TESTS));
        writeAtomically(record, testFile(record.source()));
        passedTests.add(safe(record.source()));
    }

    public void forgetPassedTest(String source) throws IOException {
        if (passedTests.remove(safe(source)) && lock != null) Files.deleteIfExists(testFile(source));
    }

    private Path testFile(String source) {
        return root.resolve(PASSED_TESTS).resolve(safe(source));
    }

    /** Writes the repodata for the builds of these sources. */
    public void publish(Collection<String> sources, Limits limits) throws IOException {
        if (lock == null) return;
        List<Path> files = sources.stream()
                .flatMap(source -> record(source).stream())
                .filter(this::isIntact)
                .flatMap(record -> rpms(record).stream())
                .toList();
        // On a thread of its own, since an interrupt, which cancels the run, would close the files that it is writing.
        CompletableFuture<List<IOException>> errors = new CompletableFuture<>();
        Thread writer = new Thread(
                () -> {
                    try {
                        warnings.addAll(Repodata.of(root, files).limits(limits).update().write().errors().stream()
                                .map(Failures::describe)
                                .toList());
                        errors.complete(List.of());
                    } catch (IOException e) {
                        errors.complete(List.of(e));
                    } catch (RuntimeException | Error e) {
                        errors.completeExceptionally(e);
                    }
                },
                "rpm4j-repodata");
        writer.start();
        List<IOException> failed = errors.join();
        Parallel.join(writer);
        if (!failed.isEmpty()) throw failed.get(0);
    }

    /** Writes the text of a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    public void replace(String name, Content content) throws IOException {
        Path part = newAttempt().resolve(name);
        try (Writer out = new BufferedWriter(new OutputStreamWriter(new FileOutputStream(part.toFile()), UTF_8))) {
            content.writeTo(out);
        }
        sync(part);
        Files.move(part, root.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    public static void sync(Path file) throws IOException {
        try (FileInputStream in = new FileInputStream(file.toFile())) {
            in.getFD().sync();
        }
    }

    private Path work() {
        return root.resolve(".rpm4j-work");
    }

    private Path replaced() {
        return work().resolve("replaced");
    }

    /** Sanitizes a name from a package for use as a single file name. */
    public static String safe(String name) {
        return Pattern.compile("^\\.|[^\\w.+~^-]")
                .matcher(name)
                .replaceAll(match ->
                        HexFormat.of().withPrefix("@").formatHex(match.group().getBytes(UTF_8)));
    }

    private static List<Path> children(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) return List.of();
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.sorted().toList();
        }
    }

    /**
     * Removes scratch files as far as it can, and returns whether all are gone. An agent may leave some that only root
     * can remove.
     */
    public static boolean discard(Path directory) {
        try (Stream<Path> all = Files.walk(directory)) {
            return all.sorted(Comparator.reverseOrder())
                            .filter(file -> !file.toFile().delete())
                            .count()
                    == 0;
        } catch (IOException | UncheckedIOException e) {
            return !Files.exists(directory);
        }
    }

    @Override
    public void close() throws IOException {
        if (lock == null) return;
        // What is still set aside is the only copy of a build, and the next run puts it back.
        if (children(replaced()).isEmpty()) discard(work());
        lock.close();
    }
}
