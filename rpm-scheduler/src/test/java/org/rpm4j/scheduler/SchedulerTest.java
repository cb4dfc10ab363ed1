package org.rpm4j.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rpm4j.scheduler.Specs.graph;
import static org.rpm4j.scheduler.Specs.states;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.testkit.TestServer;

class SchedulerTest {
    private final Specs agent = new Specs();

    @TempDir
    Path work;

    private Scheduler.Builder scheduler() {
        return Scheduler.builder(work.resolve("out")).retryDelay(Duration.ZERO);
    }

    private List<String> built(Scheduler.Builder scheduler, BuildGraph graph) throws IOException {
        agent.log.clear();
        scheduler.build().run(graph, agent);
        return agent.log;
    }

    private BuildGraph sources(TestPackage... packages) throws IOException {
        for (TestPackage source : packages) source.asSource().writeTo(work.resolve("srpms"));
        return BuildGraph.ofSources(List.of(Repository.open(work.resolve("srpms"))));
    }

    @Test
    void onlyAChangedSourceOrADamagedPackageAndTheirDependentsAreRebuilt() throws IOException {
        BuildGraph graph =
                sources(TestPackage.named("a"), TestPackage.named("b").requires("a"), TestPackage.named("c"));
        assertThat(built(scheduler(), graph)).containsExactly("a", "b", "c");
        assertThat(built(scheduler(), sources(TestPackage.named("c")))).isEmpty();
        assertThat(built(scheduler(), sources(TestPackage.named("a").files(TestFile.regular("a.patch", "fix")))))
                .containsExactly("a", "b");
        Files.write(work.resolve("out/rpms/c-1-1.src.rpm/c-1-1.noarch.rpm"), new byte[9]);
        assertThat(built(scheduler(), graph)).containsExactly("c");
    }

    @Test
    void cascadeThatWasCutShortGoesOnInTheNextRun() throws IOException {
        BuildGraph graph = graph("A", "B; br: A", "C; br: B");
        built(scheduler(), graph);
        assertThat(built(scheduler().goal(List.of("A")).rebuild(List.of("A")), graph))
                .containsExactly("A");
        assertThat(built(scheduler(), graph)).containsExactly("B", "C");
    }

    @ParameterizedTest
    @ValueSource(strings = {"A", "B"})
    void loopIsBrokenAsBeforeSoNothingIsBuiltTwice(String prebuilt) throws IOException {
        BuildGraph graph = graph("A; br: B", "B; br: A");
        assertThat(built(scheduler().prebuilt(List.of(Specs.rpm(prebuilt))), graph))
                .hasSize(2);
        assertThat(built(scheduler(), graph)).isEmpty();
    }

    @Test
    void whatABuiltPackageRequiresIsWaitedForAndInstalled() throws IOException {
        agent.extras.put("a", built -> built.requires("z", "libc.so", "/bin/sh"));
        agent.extras.put("z", built -> built.provides("libc.so"));
        Resolver upstream = Resolver.of(List.of(Repository.open(
                TestRepo.of("sh; files: /bin/sh", "gcc; requires: as", "as").writeTo(work.resolve("upstream")))));
        assertThat(built(
                        scheduler().upstream(upstream).goal(List.of("b")),
                        sources(
                                TestPackage.named("a"),
                                TestPackage.named("b").requires("a", "gcc"),
                                TestPackage.named("z"))))
                .containsExactly("a", "z", "b");
        assertThat(agent.dependencies.get("b")).containsExactlyInAnyOrder("a", "z", "sh", "gcc", "as");
    }

    @Test
    void earlierProviderOfAnImplicitNameIsTriedFirst() throws IOException {
        agent.extras.put("P", built -> built.provides("perl(P)"));
        BuildGraph graph = graph("X", "Y", "P", "A; br: perl(P)");
        assertThat(built(scheduler().goal(List.of("A")), graph)).containsExactly("X", "Y", "P", "A");
        assertThat(built(scheduler().goal(List.of("A")).useCache(false), graph)).containsExactly("P", "A");
    }

    @Test
    void deltaSparesABuildUntilSomethingItNeedsIsRebuilt() throws IOException {
        Resolver upstream = Resolver.of(
                List.of(Repository.open(TestRepo.of("A.noarch", "B.noarch").writeTo(work.resolve("upstream")))));
        BuildGraph graph = graph("A", "B; br: A", "C; br: B");
        assertThat(states(scheduler()
                        .upstream(upstream)
                        .deltas(true)
                        .build()
                        .run(graph, agent)
                        .builds()))
                .containsExactly("A: delta", "B: delta", "C: built");
        assertThat(built(scheduler().upstream(upstream).deltas(true).rebuild(List.of("A")), graph))
                .containsExactly("A", "B", "C");
    }

    @Test
    void longestCriticalPathStartsFirstByRememberedDurations() throws IOException {
        BuildGraph graph = graph("A", "B", "C; br: B", "D");
        BuildReport plan = scheduler()
                .jobs(2)
                .expectedDurations(Map.of(
                        "A.src.rpm",
                        Duration.ofMinutes(1),
                        "B.src.rpm",
                        Duration.ofMinutes(2),
                        "C.src.rpm",
                        Duration.ofMinutes(2),
                        "D.src.rpm",
                        Duration.ofMinutes(3)))
                .build()
                .dryRun(graph);
        assertThat(states(plan.builds())).containsExactly("B: built", "D: built", "C: built", "A: built");
        assertThat(plan.elapsed()).isEqualTo(Duration.ofMinutes(4));
        assertThat(work.resolve("out")).doesNotExist();
        // D comes last, and takes longer than all the others together, however slow they were.
        long start = System.nanoTime();
        Duration hour = Duration.ofHours(1);
        scheduler()
                .expectedDurations(
                        Map.of("A.src.rpm", hour, "B.src.rpm", hour, "C.src.rpm", hour, "D.src.rpm", Duration.ZERO))
                .build()
                .run(graph, request -> {
                    if (request.sourceRpm().endsWith("D.src.rpm"))
                        Thread.sleep((System.nanoTime() - start) / 1_000_000 + 10);
                    return agent.run(request);
                });
        assertThat(built(scheduler().useCache(false), graph)).startsWith("D");
    }

    @Test
    void listenerHearsOfRetriesAndAStopStillReports() throws IOException {
        agent.failing.add("A");
        List<JobStatus> heard = new ArrayList<>();
        scheduler().attempts(2).stopOnFailure(true).listener(heard::add).build().run(graph("A", "B"), agent);
        assertThat(states(heard))
                .containsExactly(
                        "A: ready", "B: ready", "A: running", "A: ready", "A: running", "A: failed", "B: blocked");
        assertThat(work.resolve("out/summary.csv")).exists();
    }

    @Test
    void halfWrittenPackageOrAThrowingAgentIsAFailure() throws IOException {
        byte[] whole = TestPackage.named("A").bytes();
        BuildReport report = scheduler().build().run(graph("A", "B"), request -> {
            if (request.sourceRpm().endsWith("B.src.rpm")) throw new IllegalStateException("oops");
            Files.write(request.outputFolder().resolve("A.rpm"), Arrays.copyOf(whole, whole.length - 1));
            return true;
        });
        assertThat(report.builds())
                .allMatch(job -> job.state() == JobState.FAILED)
                .map(job -> job.reason().orElseThrow())
                .satisfiesExactly(
                        a -> assertThat(a).contains("truncated"),
                        b -> assertThat(b).contains("oops"));
    }

    @Test
    void timeOutInterruptsTheAgent() throws IOException {
        BuildReport report = scheduler().timeout(Duration.ofMillis(50)).build().run(graph("A"), request -> {
            new CountDownLatch(1).await();
            return true;
        });
        assertThat(report.builds().get(0).reason().orElseThrow()).startsWith("timed out");
    }

    @Test
    void interruptEndsTheAgentsChildrenEvenOrphans() throws Exception {
        TestData.program("sh");
        BuildAgent hanging = BuildAgent.command(List.of(
                "sh", "-c", "(sleep 3600 & echo $! >\"$0/pid\"); : >\"$0/started\"; sleep 3600", work.toString()));
        FutureTask<BuildReport> run = new FutureTask<>(() -> scheduler().build().run(graph("A"), hanging));
        Thread caller = new Thread(run);
        caller.start();
        while (!Files.exists(work.resolve("started")) && caller.isAlive()) Thread.sleep(10);
        caller.interrupt();
        assertThat(states(run.get().builds())).containsExactly("A: blocked");
        assertThat(ProcessHandle.of(Long.parseLong(
                                Files.readString(work.resolve("pid")).strip()))
                        .flatMap(process -> process.info().command()))
                .isEmpty();
    }

    @Test
    void interruptCancelsAndASecondRunIsRefused() throws IOException {
        Thread caller = Thread.currentThread();
        List<String> refusals = new CopyOnWriteArrayList<>();
        BuildReport report = scheduler().build().run(graph("A", "B"), request -> {
            try {
                scheduler().build().run(graph("A"), agent);
            } catch (IOException e) {
                refusals.add(e.getMessage());
            }
            caller.interrupt();
            new CountDownLatch(1).await();
            return true;
        });
        assertThat(Thread.interrupted()).isTrue();
        assertThat(states(report.builds())).containsExactly("A: blocked", "B: blocked");
        assertThat(refusals).singleElement().asString().contains("another run");
    }

    @Test
    void testsRunOnlyWhenAskedForAndNeeded() throws IOException {
        BuildGraph graph = graph("A; tests", "B; tests");
        assertThat(built(scheduler().testAll(true).ignoreTests(List.of("B")), graph))
                .containsExactlyInAnyOrder("A", "B", "test A");
        assertThat(built(scheduler().test(List.of("A")).retest(List.of("B")), graph))
                .containsExactly("test B");
        assertThat(built(scheduler().useCache(false), graph)).containsExactlyInAnyOrder("A", "B");
    }

    @Test
    void badListsAreRefusedBeforeAnythingIsWritten() {
        assertThatThrownBy(() -> built(scheduler().goal(List.of("bahs")), graph("bash")))
                .hasMessageContaining("did you mean bash?");
        assertThatThrownBy(() -> built(scheduler().rebuild(List.of("A")).ignore(List.of("A")), graph("A")))
                .hasMessageContaining("both");
        assertThat(work).isEmptyDirectory();
    }

    @Test
    void imageNamesItsLocalPackages() throws IOException {
        Files.writeString(work.resolve("core.json"), "{\"packages\": [\"A>=1\", \"elsewhere\"]}");
        Path image = Files.writeString(
                work.resolve("image.json"),
                "{\"SystemConfigs\": [{\"PackageLists\": [\"core.json\"], \"KernelOptions\": {\"default\": \"K\"}}]}");
        assertThat(built(scheduler().image(image), graph("A", "B", "K"))).containsExactly("A", "K");
    }

    @Test
    void remoteSourceIsDownloadedAndChecked() throws IOException {
        Files.writeString(TestRepo.of("a.src").writeTo(work).resolve("a-1-1.src.rpm"), "not what the metadata lists");
        try (TestServer server = new TestServer(TestServer.files(work))) {
            assertThat(scheduler()
                            .build()
                            .run(BuildGraph.ofSources(List.of(Repository.open(server.uri("")))), agent)
                            .builds()
                            .get(0)
                            .reason()
                            .orElseThrow())
                    .contains("checksum");
        }
    }

    @Test
    void csvHoldsNoFormulaAndNewerStateIsRefused() throws IOException {
        scheduler()
                .build()
                .run(
                        BuildGraph.of(List.of(SpecEntry.of(Constraint.parse("a"), "=cmd|\"x\",y", "a.rpm"))),
                        request -> true);
        assertThat(Files.readAllLines(work.resolve("out/summary.csv"))).endsWith("\"'=cmd|\"\"x\"\",y\",Failed,,0");
        Files.writeString(work.resolve("out/rpm4j-state"), "rpm4j build state 4");
        assertThatThrownBy(() -> built(scheduler(), graph("A"))).hasMessageContaining("format 4, from a newer rpm4j");
    }
}
