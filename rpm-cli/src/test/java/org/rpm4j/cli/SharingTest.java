package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmFile;
import org.rpm4j.graph.PkgGraph;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;

/** Tests what a server relies on: no resources leak, and shared objects give every thread the same results. */
class SharingTest {
    @TempDir
    Path work;

    @Test
    void hundredThousandOpensLeakNoDescriptorOrThread() throws IOException {
        Path descriptors = Path.of("/proc/self/fd");
        assumeTrue(Files.isDirectory(descriptors), "needs /proc");
        byte[] sound = Files.readAllBytes(TestData.rpm("payloads/zstd"));
        List<Path> files = List.of(
                Files.write(work.resolve("sound"), sound),
                Files.write(work.resolve("cut"), Arrays.copyOf(sound, 200)),
                Files.write(work.resolve("cut payload"), Arrays.copyOf(sound, sound.length - 100)),
                work.resolve("missing"),
                work);
        open(files, 10);
        int threads = Thread.getAllStackTraces().size();
        int open = descriptors.toFile().list().length;
        assertThat(open(files, 100_000)).isEqualTo(40_000);
        assertThat(descriptors.toFile().list().length).isLessThanOrEqualTo(open);
        assertThat(Thread.getAllStackTraces().size()).isLessThanOrEqualTo(threads);
    }

    private static int open(List<Path> files, int times) {
        int opened = 0;
        for (int i = 0; i < times; i++) {
            try (RpmFile rpm = RpmFile.open(files.get(i % files.size()))) {
                opened++;
                if (i % 101 < files.size()) {
                    RpmVerifier.digestsOnly().verifyAll(List.of(files.get(0), files.get(1)));
                    rpm.readFile("/usr/bin/hello");
                }
            } catch (IOException e) {
                assertThat(i % files.size()).isPositive();
            }
        }
        return opened;
    }

    @Test
    void eightThreadsGetTheSameResults() throws Exception {
        Path repo = TestRepo.generated(400).writeTo(work);
        ExecutorService pool = Executors.newFixedThreadPool(8);
        try (RpmFile alone = RpmFile.open(TestData.rpm("signed/subkey"))) {
            Object expected = questions(alone, repo).call();
            // Fresh objects each round, since the races are in what is computed on first use.
            for (int round = 0; round < 10; round++) {
                try (RpmFile shared = RpmFile.open(TestData.rpm("signed/subkey"))) {
                    for (Future<Object> answer : pool.invokeAll(Collections.nCopies(8, questions(shared, repo))))
                        assertThat(answer.get()).isEqualTo(expected);
                }
            }
        } finally {
            pool.shutdown();
        }
    }

    private static Callable<Object> questions(RpmFile rpm, Path repo) throws IOException {
        RpmVerifier verifier = RpmVerifier.of(Keyring.load(TestData.file("keys")));
        Resolver resolver = Resolver.of(List.of(Repository.open(repo)));
        PkgGraph<Integer> graph =
                PkgGraph.of(IntStream.range(0, 3000).boxed().toList(), n -> List.of(n / 2, n * 7 % 3000));
        return () -> List.of(
                        rpm.files(),
                        rpm.requires(),
                        rpm.sha256(),
                        verifier.verify(rpm).status(),
                        resolver.install("p399", "/usr/bin/p300").packages(),
                        resolver.dependents(List.of(resolver.binary("p30"))).packages(),
                        resolver.buildOrder().waves(),
                        graph.transitiveDependents(5),
                        graph.order().nodes(),
                        graph.components())
                .toString();
    }
}
