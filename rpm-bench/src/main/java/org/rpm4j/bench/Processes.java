package org.rpm4j.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rpm4j.testkit.TestData;

/** Compares whole processes, which are given as shell lines. In a line, FRESH is a new path for each run. */
final class Processes {
    static final String COMMAND =
            TestData.root().resolve("rpm-cli/target/rpm4j/bin/rpm4j").toString();
    private static final int PAIRS = 3;

    private final Path scratch;
    private final Path script;
    private final Table table;
    private int runs;

    Processes(Inputs inputs, Table table) throws IOException {
        this.scratch = Files.createTempDirectory(inputs.scratch, "runs");
        this.script = ExternalTools.resource("measure.py", scratch);
        this.table = table;
    }

    record Usage(double nanos, double megabytes) {}

    Optional<Usage> measure(String line) throws InterruptedException {
        return ExternalTools.run(
                        "python3",
                        script,
                        line.replace("FRESH", scratch.resolve("" + runs++).toString()))
                .map(out -> out.split(" ", 2))
                .map(fields -> new Usage(Double.parseDouble(fields[0]) * 1e9, Double.parseDouble(fields[1]) / 1024));
    }

    /** Adds a row with the medians of alternating runs, after one of each that fills the caches. */
    void compare(String work, String ours, String peer, String theirs, double target) throws InterruptedException {
        List<Usage> own = new ArrayList<>();
        List<Usage> other = new ArrayList<>();
        for (int pair = 0; pair <= PAIRS; pair++) {
            own.add(measure(ours).orElseThrow(() -> new IllegalStateException("this failed: " + ours)));
            measure(theirs).ifPresent(other::add);
        }
        if (other.size() <= PAIRS) {
            table.faster(work, median(own, Usage::nanos), peer, OptionalDouble.empty(), 0);
            return;
        }
        table.within(
                work + ", " + Math.round(median(own, Usage::megabytes)) + " MB",
                median(own, Usage::nanos),
                peer + ", " + Math.round(median(other, Usage::megabytes)) + " MB",
                median(other, Usage::nanos),
                target);
    }

    private static double median(List<Usage> all, ToDoubleFunction<Usage> value) {
        return all.stream().skip(1).mapToDouble(value).sorted().toArray()[PAIRS / 2];
    }

    /** Compares {@code installdep} with dnf, both without a cache and both with their own. */
    void compareResolving(String what, List<Path> repositories, String request, double firstTarget, double cachedTarget)
            throws InterruptedException {
        String ours = resolving(repositories, request);
        String dnf = dnf(repositories) + " --assumeno install " + request + " --installroot ROOT | grep -q '^Install '";
        compare(
                "`installdep`" + what + ", the first time",
                ours + "FRESH",
                "dnf",
                dnf.replace("ROOT", "FRESH"),
                firstTarget);
        compare(
                "`installdep`" + what + ", cached",
                ours + scratch.resolve("cache"),
                "dnf",
                dnf.replace("ROOT", scratch.resolve("root").toString()),
                cachedTarget);
    }

    static String resolving(List<Path> repositories, String request) {
        return COMMAND + " installdep --arch x86_64 " + request
                + repositories.stream()
                        .map(repository -> " --repo " + repository)
                        .collect(Collectors.joining()) + " --cache ";
    }

    static String dnf(List<Path> repositories) {
        return "dnf --nogpgcheck --noplugins --releasever 9 --setopt=reposdir=/dev/null --setopt=module_platform_id=platform:el9 --setopt=install_weak_deps=0"
                + IntStream.range(0, repositories.size())
                        .mapToObj(i -> " --repofrompath=r" + i + "," + repositories.get(i))
                        .collect(Collectors.joining());
    }
}
