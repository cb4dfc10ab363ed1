package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

/**
 * Plans the same transactions with dnf and the resolver, on systems generated from seeds. {@code -Drecord} rewrites
 * dnf's recorded results.
 */
class PlanDifferentialTest {
    private static final int SEEDS = 50;
    private static final Path RECORDED = TestData.root().resolve("testdata/dnf-plans.txt");

    @TempDir
    static Path work;

    private static final List<String> queries = new ArrayList<>();
    private static final List<String> ours = new ArrayList<>();

    @BeforeAll
    static void ask() throws IOException {
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed * 7919L);
            List<String> all = DnfDifferentialTest.packages(random);
            Path directory = work.resolve("s" + seed);
            Repository installed =
                    Repository.open(TestRepo.of(installable(all, random)).writeTo(directory.resolve("installed")));
            List<String> available =
                    all.stream().filter(any -> random.nextInt(8) > 0).toList();
            String options =
                    (seed % 2 == 1 ? "weak," : "") + (seed % 3 == 0 ? "best," : "") + (seed % 5 == 0 ? "erase" : "");
            Resolver resolver = Resolver.builder(
                            List.of(Repository.open(TestRepo.of(available).writeTo(directory.resolve("available")))))
                    .target(TargetSystem.builder()
                            .arch("x86_64")
                            .installed(installed)
                            .build())
                    .weakDependencies(options.contains("weak"))
                    .best(options.contains("best"))
                    .allowErasing(options.contains("erase"))
                    .build();
            BiConsumer<String, Transaction> add = (request, plan) -> {
                queries.add(directory + "|" + options + "|" + request);
                ours.add(summary(plan));
            };
            add.accept("upgrade|", resolver.upgradeAll());
            add.accept("distro-sync|", resolver.distroSync());
            for (int i = 0; i < 9; i++) add.accept("install|p" + i, resolver.planInstall("p" + i));
            for (String name : installed.packages().stream()
                    .map(RpmPackage::name)
                    .distinct()
                    .toList()) {
                add.accept("upgrade|" + name, resolver.upgrade(name));
                add.accept("remove|" + name, resolver.remove(name));
                if (available.stream().anyMatch(text -> text.startsWith(name + "-")))
                    add.accept("downgrade|" + name, resolver.downgrade(name));
            }
        }
    }

    /** Returns a consistent set that mostly has the older versions. */
    private static List<String> installable(List<String> all, Random random) throws IOException {
        Resolver resolver = Repos.resolver(all.toArray(String[]::new));
        List<RpmPackage> wanted = new ArrayList<>();
        for (RpmPackage pkg : resolver.packages()) {
            wanted.add(pkg);
            if (random.nextInt(3) == 0 || !resolver.installPackages(wanted).isComplete()) wanted.remove(pkg);
        }
        return resolver.installPackages(wanted).packages().stream()
                .map(pkg -> all.get(resolver.packages().indexOf(pkg)))
                .toList();
    }

    private static String summary(Transaction plan) {
        return !plan.isComplete()
                ? "-"
                : Stream.concat(
                                plan.added().stream().map(pkg -> "+" + pkg),
                                plan.removed().stream().map(pkg -> "-" + pkg))
                        .sorted()
                        .collect(Collectors.joining(" "));
    }

    @Test
    void agreesWithLiveDnf() throws IOException {
        TestData.program("dnf");
        Run dnf = Run.of(
                "/usr/bin/python3",
                TestData.root().resolve("rpm-repo/src/test/resources/ask-dnf-plan.py"),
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
     * These systems are dense with obsoletes and multilib pairs, where libsolv's choice depends on its search, so 2%
     * may differ.
     */
    private static void compare(List<String> dnf) {
        assertThat(dnf).hasSameSizeAs(ours);
        List<String> differing = IntStream.range(0, ours.size())
                .filter(i -> !ours.get(i).equals(dnf.get(i)))
                .mapToObj(i -> queries.get(i) + ": dnf " + dnf.get(i) + ", ours " + ours.get(i))
                .toList();
        assertThat(differing).hasSizeLessThanOrEqualTo(ours.size() / 50);
    }
}
