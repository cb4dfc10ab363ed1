package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

/**
 * Runs the same queries through dnf and the resolver, on repositories generated from seeds. {@code -Drecord} rewrites
 * dnf's recorded results.
 */
class DnfDifferentialTest {
    private static final int SEEDS = 60;
    private static final int NAMES = 9;
    private static final Path RECORDED = TestData.root().resolve("testdata/dnf-answers.txt");

    @TempDir
    static Path work;

    private static final List<String> queries = new ArrayList<>();
    private static final List<String> ours = new ArrayList<>();

    @BeforeAll
    static void ask() throws IOException {
        for (int seed = 0; seed < SEEDS; seed++) {
            Path directory = generate(new Random(seed)).writeTo(work.resolve("r" + seed));
            boolean weak = seed % 2 == 1;
            String stream = seed % 3 == 0 ? "m:2" : "";
            Resolver.Builder builder = Resolver.builder(List.of(Repository.open(directory)))
                    .arch("x86_64")
                    .weakDependencies(weak);
            Resolver resolver = (stream.isEmpty() ? builder : builder.enableStream("m", "2")).build();
            List<String> requests = new ArrayList<>(List.of("cap0", "cap1", "cap2 >= 2", "p1,p4", "p[23]", "p5.i686"));
            IntStream.range(0, NAMES).forEach(i -> requests.add("p" + i));
            for (String request : requests) {
                Resolution result = resolver.install(request.split(",", -1));
                queries.add(directory + "|" + weak + "|" + stream + "|" + request);
                ours.add(
                        result.isComplete()
                                ? result.packages().stream()
                                        .map(Object::toString)
                                        .sorted()
                                        .collect(Collectors.joining(" "))
                                : "-");
            }
        }
    }

    /** Returns the descriptions of packages named p0 to p8, in versions 1 and 2. */
    static List<String> packages(Random random) {
        List<String> packages = new ArrayList<>();
        for (int i = 0; i < NAMES; i++) {
            for (int version = 1 + random.nextInt(2); version <= 2; version++) {
                String later = "p" + (i + 1 + random.nextInt(NAMES - i));
                String text = sometimes(
                                random,
                                2,
                                "; provides: cap" + random.nextInt(3)
                                        + sometimes(random, 2, " = " + (1 + random.nextInt(3))))
                        + sometimes(
                                random, 2, "; requires: " + need(random) + sometimes(random, 2, ", " + need(random)))
                        + sometimes(random, 4, "; recommends: p" + random.nextInt(NAMES))
                        + sometimes(random, 10, "; supplements: " + later)
                        + sometimes(random, 10, "; obsoletes: " + later + " < " + (2 + random.nextInt(2)))
                        + sometimes(random, 14, "; conflicts: " + later);
                packages.add("p" + i + "-" + version + text);
                if (random.nextInt(4) == 0)
                    packages.add("p" + i + "-" + version + ".i686" + (random.nextBoolean() ? text : ""));
            }
        }
        return packages;
    }

    private static TestRepo generate(Random random) {
        List<String> packages = packages(random);
        packages.addAll(List.of("p0-3", "p0-4; requires: p7"));
        return TestRepo.of(packages)
                .with(
                        "modules",
                        TestRepo.stream("m:1", random.nextBoolean(), "", "p0-3")
                                + TestRepo.stream("m:2", false, "", "p0-4"));
    }

    private static String need(Random random) {
        String name = "p" + random.nextInt(NAMES);
        return switch (random.nextInt(12)) {
            case 0, 1, 2 -> "cap" + random.nextInt(3);
            case 3 -> name + " < 2";
            case 4 -> "(" + name + " or p" + random.nextInt(NAMES) + ")";
            case 5 -> "(" + name + " if p" + random.nextInt(NAMES) + ")";
            case 6 -> "absent";
            default -> name;
        };
    }

    private static String sometimes(Random random, int oneIn, String text) {
        return random.nextInt(oneIn) == 0 ? text : "";
    }

    @Test
    void agreesWithLiveDnf() throws IOException {
        TestData.program("dnf");
        Run dnf = Run.of(
                "/usr/bin/python3",
                TestData.root().resolve("rpm-repo/src/test/resources/ask-dnf.py"),
                Files.write(work.resolve("questions"), queries));
        assertThat(dnf.status()).as(dnf.err()).isZero();
        if (Boolean.getBoolean("record")) Files.write(RECORDED, dnf.lines());
        compare(dnf.lines());
    }

    @Test
    void agreesWithRecordedDnf() throws IOException {
        compare(Files.readAllLines(RECORDED));
    }

    /**
     * Both must always agree on whether a solution exists. libsolv revisits some choices that the resolver keeps, so 2%
     * of the sets may differ.
     */
    private static void compare(List<String> dnf) {
        assertThat(dnf).hasSameSizeAs(ours);
        List<Integer> differing = IntStream.range(0, ours.size())
                .filter(i -> !ours.get(i).equals(dnf.get(i)))
                .boxed()
                .toList();
        String report = differing.stream()
                .map(i -> queries.get(i) + ": dnf " + dnf.get(i) + ", ours " + ours.get(i))
                .collect(Collectors.joining("\n"));
        assertThat(differing)
                .as(report)
                .noneMatch(i -> ours.get(i).equals("-") || dnf.get(i).equals("-"))
                .hasSizeLessThanOrEqualTo(ours.size() / 50);
    }
}
