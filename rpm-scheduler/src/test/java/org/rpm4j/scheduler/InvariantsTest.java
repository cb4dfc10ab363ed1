package org.rpm4j.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.write.RpmBuilder;

/**
 * Builds seeded distributions through seeded histories. No source declares its subpackage or its library, and upstream
 * has older copies of all.
 */
class InvariantsTest {
    private static final int SOURCES = 6;

    /** Both provide cc, and each source has a build conflict with one of them. */
    private static final List<String> COMPILERS = List.of("gcc", "clang");

    @TempDir
    Path work;

    private final int[] versions = new int[SOURCES];
    private final List<List<String>> buildRequires = new ArrayList<>();
    private final int[] runsWith = new int[SOURCES];
    private final List<String> faults = new CopyOnWriteArrayList<>();
    private final List<String> built = new CopyOnWriteArrayList<>();
    private volatile int failing = -1;
    private volatile int killing = -1;
    private boolean loops;
    private boolean hasBase;
    private Resolver upstream;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8})
    void everyRootIsRightAndTheResultIsThatOfABuildFromNothing(int seed) throws IOException {
        Random random = new Random(seed);
        loops = seed % 3 == 2;
        hasBase = seed % 2 == 1;
        generate(random);
        for (int step = 0; step < 4; step++) {
            versions[random.nextInt(SOURCES)] = 1 + random.nextInt(3);
            failing = random.nextInt(3 * SOURCES);
            killing = random.nextInt(3 * SOURCES);
            run("out");
            Thread.interrupted();
            failing = killing = -1;
            assertThat(run("out").builds())
                    .extracting(JobStatus::state)
                    .isSubsetOf(JobState.BUILT, JobState.CACHED)
                    .hasSize(SOURCES);
            built.clear();
            run("out");
            assertThat(built).isEmpty();
            run("fresh" + step);
            assertThat(published("out")).hasSize(2 * SOURCES).isEqualTo(published("fresh" + step));
        }
        assertThat(faults).isEmpty();
    }

    private void generate(Random random) throws IOException {
        for (int i = 0; i < SOURCES; i++) {
            versions[i] = 1;
            runsWith[i] = i > 0 && random.nextBoolean() ? random.nextInt(i) : i;
            List<String> needs = new ArrayList<>(List.of("cc"));
            for (int k = 0; k < 2 && (i > 0 || loops); k++)
                needs.add(List.of("s#", "s#-devel", "lib(s#)")
                        .get(random.nextInt(3))
                        .replace("#", "" + random.nextInt(loops ? SOURCES : i)));
            buildRequires.add(needs);
        }
        for (int i = 0; i < SOURCES; i++) write(i, "0", "upstream", work.resolve("upstream"));
        for (String compiler : COMPILERS)
            RpmBuilder.of(compiler, "1", "1").provides("cc").writeTo(work.resolve("upstream"));
        RpmBuilder.of("base", "1", "1").requires("s0").writeTo(work.resolve("upstream"));
        upstream = Resolver.of(List.of(Repository.open(work.resolve("upstream"))));
    }

    private void write(int i, String version, String story, Path folder) throws IOException {
        String name = "s" + i;
        RpmBuilder.of(name, version, "1.dist")
                .summary(story)
                .provides("lib(" + name + ")")
                .requires("lib(s" + runsWith[i] + ")")
                .writeTo(folder);
        RpmBuilder.of(name + "-devel", version, "1.dist")
                .summary(story)
                .sourceRpm(name + "-" + version + "-1.dist.src.rpm")
                .requires(name + " = " + version + "-1.dist")
                .writeTo(folder);
    }

    private BuildReport run(String out) throws IOException {
        // The last source comes first, so that the order of declaration is no help.
        TestRepo sources = TestRepo.of(IntStream.range(0, SOURCES)
                .map(i -> SOURCES - 1 - i)
                .mapToObj(i -> "s" + i + "-" + versions[i] + ".src; requires: "
                        + String.join(", ", buildRequires.get(i)) + "; conflicts: " + COMPILERS.get(i % 2))
                .toList());
        Thread caller = Thread.currentThread();
        return Scheduler.builder(work.resolve(out))
                .jobs(2)
                .upstream(upstream)
                .anyVersionForLoops(loops)
                .basePackages(hasBase ? List.of("base") : List.of())
                .build()
                .run(
                        BuildGraph.ofSources(List.of(Repository.open(sources.writeTo(work.resolve("sources"))))),
                        request -> {
                            int i = request.sourceRpm().getFileName().toString().charAt(1) - '0';
                            built.add("s" + i);
                            if (i == killing) caller.interrupt();
                            write(i, "" + versions[i], inspect(i, request), request.outputFolder());
                            return i != failing;
                        });
    }

    /** Judges a root, and returns a digest of all that went into it. */
    private String inspect(int i, BuildRequest request) throws IOException {
        List<RpmFile> root = new ArrayList<>();
        for (String file : request.dependencies()) {
            try (RpmFile rpm = RpmFile.open(Path.of(file))) {
                root.add(rpm);
            }
        }
        List<Dependency> provides =
                root.stream().flatMap(rpm -> rpm.provides().stream()).toList();
        Stream.concat(
                        buildRequires.get(i).stream().map(Dependency::parse),
                        root.stream().flatMap(rpm -> rpm.requires().stream()))
                .filter(need -> !need.isRpmlib() && provides.stream().noneMatch(need::overlaps))
                .forEach(need -> faults.add("the root of s" + i + " lacks " + need));
        List<String> names = root.stream().map(RpmFile::name).toList();
        if (names.contains(COMPILERS.get(i % 2))) faults.add("s" + i + " conflicts with " + names);
        if (names.contains("base") != hasBase) faults.add("the base packages of s" + i + " are wrong: " + names);
        // The base package needs s0, which therefore starts from upstream's copy of itself.
        if (hasBase && i == 0) return "any";
        if (root.stream().map(RpmFile::name).distinct().count() < root.size()) faults.add("two versions in " + root);
        root.stream()
                .filter(rpm -> !loops
                        && rpm.name().startsWith("s")
                        && !rpm.evr().version().equals("" + versions[rpm.name().charAt(1) - '0']))
                .forEach(rpm -> faults.add("s" + i + " was built with " + rpm.nevra()));
        return loops
                ? "any"
                : Bytes.hex(
                        "SHA-256",
                        root.stream()
                                .map(rpm -> rpm.nevra() + rpm.summary().orElseThrow())
                                .sorted()
                                .toList()
                                .toString()
                                .getBytes(UTF_8));
    }

    private List<String> published(String out) throws IOException {
        return Repository.open(work.resolve(out)).packages().stream()
                .map(member -> member + " " + member.summary())
                .sorted()
                .toList();
    }
}
