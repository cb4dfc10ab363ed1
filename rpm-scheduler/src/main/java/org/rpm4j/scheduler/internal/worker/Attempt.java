package org.rpm4j.scheduler.internal.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.scheduler.internal.Settings;
import org.rpm4j.scheduler.internal.graph.Capability;
import org.rpm4j.scheduler.internal.graph.Locations;
import org.rpm4j.scheduler.internal.graph.SourceArch;
import org.rpm4j.scheduler.internal.state.BinaryPackage;
import org.rpm4j.scheduler.internal.state.BuildState;
import org.rpm4j.scheduler.internal.state.SourceFiles;
import org.rpm4j.scheduler.internal.state.SourceStamp;

/** One call of the agent, with its preparation and the checking of its output. It runs on a worker thread. */
final class Attempt {
    private static final String GENERATED = ".buildreqs.nosrc.rpm";

    private final Task task;
    private final Path repository;
    private final Path directory;
    private final Path out;
    private final Path log;
    private final Locations locations;
    private final Settings settings;
    private long start;

    Attempt(Task task, BuildState output, Path log, Locations locations, Settings settings) throws IOException {
        this.task = task;
        this.repository = output.root;
        this.directory = output.newAttempt();
        this.out = directory.resolve("out");
        this.log = log;
        this.locations = locations;
        this.settings = settings;
    }

    Workers.Outcome run(Agent agent) {
        start = System.nanoTime() + task.delay().toNanos();
        Workers.Outcome outcome;
        try {
            Thread.sleep(task.delay().toMillis());
            outcome = call(agent);
        } catch (IOException e) {
            outcome = ended(Workers.Ending.FAILED, Failures.describe(e));
        } catch (InterruptedException | RuntimeException | Error e) {
            // The agent is the caller's code, and whatever it throws must end this attempt and not the run.
            outcome = ended(Workers.Ending.FAILED, "the agent threw " + e);
        }
        if (outcome.ending() == Workers.Ending.FAILED || outcome.ending() == Workers.Ending.CHECKS_FAILED) keepOutput();
        BuildState.discard(outcome.product().isPresent() ? out : directory);
        return outcome;
    }

    private Workers.Outcome call(Agent agent) throws IOException, InterruptedException {
        Files.createDirectories(log.resolveSibling(""));
        // A new file, since an agent that outlived a killed run may still have the old one open.
        Files.deleteIfExists(log);
        Files.createFile(log);
        BuildState.discard(kept());
        // Stamped before the build, so that a change during it is seen by the next run.
        SourceStamp stamp = SourceStamp.of(task.job().source, locations, SourceStamp.NONE);
        Path srpm = SourceFiles.fetch(task.job().source, locations, directory, settings.limits);
        stamp = stamp.withContentOf(srpm, settings.limits);
        String foreign = SourceArch.whyNot(srpm, settings);
        if (!foreign.isEmpty()) return ended(Workers.Ending.WRONG_ARCH, foreign);
        Files.createDirectory(out);
        IOException failure = null;
        boolean succeeded = false;
        try {
            succeeded = agent.run(task, srpm, out, log, repository);
        } catch (IOException e) {
            failure = e;
        }
        List<Dependency> more = generated();
        if (!more.isEmpty())
            return new Workers.Outcome(
                    task.job(), Workers.Ending.NEW_REQUIREMENTS, "", millis(), Optional.empty(), more);
        if (failure != null) throw failure;
        if (task.isTest() && !succeeded) return ended(Workers.Ending.CHECKS_FAILED, "its checks failed");
        if (!succeeded) return ended(Workers.Ending.FAILED, "the agent reported a failure");
        Workers.Product product = task.isTest() ? new Workers.Product(directory, stamp, List.of()) : collect(stamp);
        return new Workers.Outcome(task.job(), Workers.Ending.SUCCEEDED, "", millis(), Optional.of(product), List.of());
    }

    private Workers.Outcome ended(Workers.Ending ending, String reason) {
        return new Workers.Outcome(task.job(), ending, reason, millis());
    }

    private long millis() {
        return Math.max(0, System.nanoTime() - start) / 1_000_000;
    }

    /** Returns the new requirements in what rpmbuild leaves after {@code %generate_buildrequires}. */
    private List<Dependency> generated() throws IOException {
        List<Dependency> found = new ArrayList<>();
        for (Path file : Files.isDirectory(out) ? RpmFolder.list(out) : List.<Path>of()) {
            if (!file.toString().endsWith(GENERATED)) continue;
            try (RpmFile rpm = RpmFile.open(file, TagSelector.DEPENDENCIES)) {
                rpm.requires().stream()
                        .filter(need -> !need.isRpmlib())
                        .map(need -> Capability.of(need).asDependency())
                        .forEach(found::add);
            }
        }
        Set<String> known =
                task.requirements().stream().map(Dependency::toString).collect(Collectors.toSet());
        return found.stream().filter(need -> !known.contains(need.toString())).toList();
    }

    private Path kept() {
        return log.resolveSibling(String.valueOf(log.getFileName()).replaceFirst("\\.log$", ".out"));
    }

    private void keepOutput() {
        String[] names = out.toFile().list();
        try {
            if (names != null && names.length > 0) Files.move(out, kept());
        } catch (IOException notOursToMove) {
            // The failure itself is what the report must show.
        }
    }

    /** Checks the binary packages, and then moves them into a directory of their own. */
    private Workers.Product collect(SourceStamp stamp) throws IOException {
        Map<Path, BinaryPackage> found = new LinkedHashMap<>();
        Path staged = directory.resolve("staged");
        for (Path file : RpmFolder.list(out))
            BinaryPackage.read(file).ifPresent(binary -> found.putIfAbsent(staged.resolve(file.getFileName()), binary));
        if (found.isEmpty())
            throw new IOException("the agent succeeded, but left no binary package in its output directory");
        Files.createDirectory(staged);
        List<BinaryPackage> binaries = new ArrayList<>();
        for (Map.Entry<Path, BinaryPackage> entry : found.entrySet()) {
            Path file = entry.getValue().file();
            if (Files.isSymbolicLink(file)) {
                Files.copy(file, entry.getKey());
            } else {
                Files.move(file, entry.getKey());
            }
            BuildState.sync(entry.getKey());
            binaries.add(new BinaryPackage(entry.getKey(), entry.getValue().data()));
        }
        return new Workers.Product(staged, stamp, binaries);
    }
}
