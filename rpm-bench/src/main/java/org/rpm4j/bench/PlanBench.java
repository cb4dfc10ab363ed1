package org.rpm4j.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.repo.TargetSystem;
import org.rpm4j.testkit.TestRepo;

/** Plans a full upgrade of a generated system, from loaded metadata to the finished transaction. */
@State(Scope.Benchmark)
public class PlanBench {
    private static final int INSTALLED = 1_500;

    @Param("")
    public String directory = "";

    private List<Repository> available = List.of();
    private TargetSystem system = TargetSystem.builder().build();

    static void report(Inputs inputs, Table table) throws Exception {
        Path usual = inputs.directory("plan", folder -> generate(INSTALLED, folder));
        Path large = inputs.directory("largePlan", folder -> generate(10 * INSTALLED, folder));
        double ours = new Jmh(PlanBench.class, Map.of("directory", usual)).nanos("upgradeAll");
        OptionalDouble libsolv =
                ExternalTools.run(
                                "/usr/bin/python3", ExternalTools.resource("libsolv-upgrade.py", inputs.scratch), usual)
                        .stream()
                        .mapToDouble(Double::parseDouble)
                        .findFirst();
        table.faster("Upgrade 1,500 installed packages from 19,000 available", ours, "libsolv", libsolv, 1);
        table.within(
                "The same at ten times the size",
                new Jmh(PlanBench.class, Map.of("directory", large)).nanos("upgradeAll"),
                "the plan above",
                ours,
                15);
    }

    /** Every installed package has two newer versions, and the newest of every fiftieth cannot be installed. */
    static void generate(int count, Path folder) throws IOException {
        Random random = new Random(count);
        List<String> installed = new ArrayList<>();
        List<String> available = new ArrayList<>();
        for (int i = 0; available.size() < count * 38 / 3; i++) {
            int below = Math.min(Math.max(i, 20), count);
            String needs = IntStream.range(0, 6)
                    .mapToObj(k -> "lib" + (int) (below * Math.pow(random.nextDouble(), 3)) + ".so")
                    .collect(Collectors.joining(", "));
            for (int version = 1; version <= 3; version++) {
                String description = "p" + i + "-" + version + "; provides: lib" + i + ".so; requires: " + needs
                        + (i % 3 == 0 ? "" : ", p" + (i - i % 3) + " = " + version)
                        + (version == 3 && i % 50 == 49 ? ", absent" : "");
                if (version > 1) available.add(description);
                else if (i < count) installed.add(description);
            }
        }
        TestRepo.of(installed).writeTo(folder.resolve("installed"));
        TestRepo.of(available).writeTo(folder.resolve("available"));
    }

    @Setup
    public void open() throws IOException {
        available = List.of(Repository.open(Path.of(directory, "available")));
        system = TargetSystem.builder()
                .arch("x86_64")
                .installed(Repository.open(Path.of(directory, "installed")))
                .build();
    }

    /** Starts from a new resolver, so that compiling the rules is counted. */
    @Benchmark
    public Object upgradeAll() {
        return Resolver.builder(available).target(system).build().upgradeAll().actions();
    }
}
