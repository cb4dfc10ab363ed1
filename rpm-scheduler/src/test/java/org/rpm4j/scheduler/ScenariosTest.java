package org.rpm4j.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rpm4j.scheduler.Specs.edges;
import static org.rpm4j.scheduler.Specs.find;
import static org.rpm4j.scheduler.Specs.graph;
import static org.rpm4j.scheduler.Specs.rpm;
import static org.rpm4j.scheduler.Specs.states;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The behaviour that users of the Azure Linux toolkit rely on. */
class ScenariosTest {
    private static final List<String> ALL_PRESENT = List.of(rpm("A"), rpm("B"), rpm("C"));

    private final Specs agent = new Specs();

    @TempDir
    Path out;

    private Scheduler.Builder scheduler() {
        return Scheduler.builder(out).retryDelay(Duration.ZERO);
    }

    @Test
    void buildRequirementIsBuiltFirst() throws IOException {
        BuildGraph graph = graph("A; br: B", "B");
        assertThat(graph.nodes()).hasSize(4);
        assertThat(edges(graph))
                .containsExactlyInAnyOrder("A (run) -> A (build)", "A (build) -> B (run)", "B (run) -> B (build)");
        assertThat(scheduler().build().run(graph, agent).isSuccessful()).isTrue();
        assertThat(agent.log).containsExactly("B", "A");
    }

    @Test
    void namesOfOneRpmHaveNoEdgeBetweenThem() {
        BuildGraph graph = BuildGraph.of(List.of(
                SpecEntry.of(Constraint.parse("x"), "s.src.rpm", "s.rpm").withRequires(List.of(Constraint.parse("y"))),
                SpecEntry.of(Constraint.parse("y"), "s.src.rpm", "s.rpm")));
        assertThat(edges(graph)).containsExactly("x (run) -> s (build)", "y (run) -> s (build)");
    }

    @Test
    void highestMatchingVersionIsPickedOrElseARemoteIsAdded() {
        BuildGraph graph = graph("B = 2", "B = 3", "B = 1", "A; br: B > 3");
        assertThat(Stream.of("B", "B >= 1, < 3", "B > 3")
                        .map(wanted -> find(graph, wanted).toString()))
                .containsExactly("B = 3 (run)", "B = 2 (run)", "B > 3 (remote)");
    }

    @Test
    void releaseCountsOnlyIfBothSidesHaveOne() {
        BuildGraph graph = graph("B = 1.0-5");
        assertThat(graph.findBest(Constraint.parse("B = 1.0"))).isPresent();
        assertThat(graph.findBest(Constraint.parse("B = 1.0-4"))).isEmpty();
        assertThat(graph.findExact(Constraint.parse("B = 1.0"))).isEmpty();
    }

    @Test
    void loopOfRunNodesGetsAMetaNode() {
        BuildGraph graph = graph("A; r: B", "B; r: A", "C; br: A");
        assertThat(graph.makeAcyclic(LoopFixes.none())).isEmpty();
        assertThat(edges(graph))
                .contains("C (build) -> Meta(6)", "Meta(6) -> A (run)", "Meta(6) -> B (run)")
                .hasSize(6);
    }

    @Test
    void loopOfBuildsNeedsAPrebuiltPackage() throws IOException {
        BuildGraph graph = graph("A; br: B", "B; br: A");
        assertThat(graph.copy().makeAcyclic(LoopFixes.none()))
                .singleElement()
                .satisfies(loop -> assertThat(loop.breakWithPrebuilt()).hasSize(1));
        BuildReport report = scheduler().prebuilt(List.of(rpm("B"))).build().run(graph, agent);
        assertThat(edges(report.graph())).contains("A (build) -> B (prebuilt)");
        assertThat(agent.log).containsExactly("A", "B");
    }

    @Test
    void extraLayerAddsOnlyTheNearestDependents() {
        BuildGraph graph = graph("C; br: B", "B; br: A", "A");
        assertThat(graph.addGoal("goal", List.of(Constraint.parse("A")), List.of(), 1)
                        .dependencies())
                .containsExactly(find(graph, "B"), find(graph, "A"));
    }

    @ParameterizedTest
    @CsvSource({"0,A", "1,A B", "2,A B C"})
    void freshnessLimitsTheCascade(int freshness, String built) throws IOException {
        scheduler()
                .prebuilt(ALL_PRESENT)
                .goal(List.of("C"))
                .rebuild(List.of("A"))
                .maxCascade(freshness)
                .build()
                .run(graph("C; br: B", "B; br: A", "A"), agent);
        assertThat(String.join(" ", agent.log)).isEqualTo(built);
    }

    @Test
    void runTimeRequirementUsesUpAStepOfTheCascade() throws IOException {
        scheduler()
                .prebuilt(ALL_PRESENT)
                .goal(List.of("C"))
                .rebuild(List.of("A"))
                .maxCascade(1)
                .build()
                .run(graph("C; br: B", "B; r: A", "A"), agent);
        assertThat(agent.log).containsExactly("A");
    }

    @Test
    void failureBlocksOnlyItsDependents() throws IOException {
        agent.failing.add("B");
        assertThat(scheduler().build().run(graph("A; br: B", "B", "C"), agent).isSuccessful())
                .isFalse();
        assertThat(Files.readAllLines(out.resolve("summary.csv")))
                .containsExactly(
                        "Package,State,Blocker,IsTest",
                        "A.src.rpm,Blocked,B.src.rpm-FAIL ,0",
                        "B.src.rpm,Failed,,0",
                        "C.src.rpm,Built,,0");
    }

    @Test
    void failedCheckIsReportedAndDoesNotFailTheRun() throws IOException {
        agent.failing.add("test A");
        BuildReport report =
                scheduler().testAll(true).testAttempts(2).build().run(graph("A; tests", "B; br: A"), agent);
        assertThat(states(report.builds())).containsExactly("A: built", "B: built");
        assertThat(report.tests())
                .singleElement()
                .matches(test -> test.state() == JobState.FAILED && test.attempts() == 2);
        assertThat(report.isSuccessful()).isTrue();
    }

    @Test
    void implicitProvideIsFoundAndThenTheGraphIsPruned() throws IOException {
        agent.extras.put("B", built -> built.provides("pkgconfig(b)"));
        BuildReport report =
                scheduler().goal(List.of("A")).build().run(graph("B", "X", "A; br: pkgconfig(b) & N", "N"), agent);
        assertThat(agent.log).containsExactly("N", "B", "A");
        assertThat(edges(report.graph())).contains("A (build) -> pkgconfig(b) (run)", "pkgconfig(b) (run) -> B (run)");
        assertThat(agent.dependencies.get("A")).containsExactly("B", "N");
    }

    @Test
    void implicitNameWithNoProviderComesLastIfCachedAndBlocksIfNot() throws IOException {
        BuildGraph graph = graph("A; br: pkgconfig(b)", "B");
        assertThat(states(scheduler().goal(List.of("A")).build().dryRun(graph).builds()))
                .containsExactly("B: built", "A: blocked");
        find(graph, "pkgconfig(b)").setState(NodeState.CACHED);
        scheduler().goal(List.of("A")).build().run(graph, agent);
        assertThat(agent.log).containsExactly("B", "A");
    }

    @Test
    void buildingAReservedFileFailsTheRun() throws IOException {
        BuildReport report = scheduler().reserved(List.of(rpm("A"))).build().run(graph("A"), agent);
        assertThat(report.conflicts()).isEqualTo(Map.of(rpm("A"), "A.src.rpm"));
        assertThat(report.isSuccessful()).isFalse();
    }

    @Test
    void ignoredPackageIsNotBuiltAndBlocksNothing() throws IOException {
        assertThat(states(scheduler()
                        .ignore(List.of("A"))
                        .build()
                        .run(graph("A", "B; br: A"), agent)
                        .builds()))
                .containsExactly("A: ignored", "B: built");
        assertThat(agent.log).containsExactly("B");
    }
}
