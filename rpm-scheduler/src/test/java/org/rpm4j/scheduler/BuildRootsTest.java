package org.rpm4j.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.header.Tag;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.write.RpmBuilder;

/** What a build root may contain, and what the output directory remembers. */
class BuildRootsTest {
    @TempDir
    Path work;

    private final Map<String, List<String>> roots = new ConcurrentHashMap<>();

    private Scheduler.Builder withUpstream(String... packages) throws IOException {
        return Scheduler.builder(work.resolve("out"))
                .upstream(Resolver.of(
                        List.of(Repository.open(TestRepo.of(packages).writeTo(work.resolve("upstream"))))));
    }

    private BuildReport run(Scheduler.Builder scheduler, String... sources) throws IOException {
        return run(
                scheduler,
                BuildGraph.ofSources(
                        List.of(Repository.open(TestRepo.of(sources).writeTo(work.resolve("sources"))))));
    }

    /** Each source builds a package with a soname of its version, and a -devel package. */
    private BuildReport run(Scheduler.Builder scheduler, BuildGraph graph) throws IOException {
        roots.clear();
        return scheduler.build().run(graph, request -> {
            String[] parts = request.sourceRpm().getFileName().toString().split("-", -1);
            roots.put(
                    (request.kind() == JobKind.TEST ? "test " : "") + parts[0],
                    request.dependencies().stream()
                            .map(file -> file.replaceAll(".*/|-1\\.[^-]*$", ""))
                            .toList());
            RpmBuilder.of(parts[0], parts[1], "1")
                    .provides(parts[0] + ".so." + parts[1])
                    .writeTo(request.outputFolder());
            RpmBuilder.of(parts[0] + "-devel", parts[1], "1")
                    .requires(parts[0] + " = " + parts[1])
                    .writeTo(request.outputFolder());
            return true;
        });
    }

    private Scheduler.Builder withOldLibrary() throws IOException {
        return withUpstream(
                "lib-1; provides: lib.so.1", "lib-devel-1; source: lib; requires: lib = 1", "tool; requires: lib.so.1");
    }

    @ParameterizedTest
    @CsvSource({"a, b-1", "b, a-1"})
    void buildConflictChoosesTheOtherProvider(String banned, String chosen) throws IOException {
        run(withUpstream("a; provides: impl", "b; provides: impl"), "app.src; requires: impl; conflicts: " + banned);
        assertThat(roots.get("app")).containsExactly(chosen);
    }

    @Test
    void unavoidableBuildConflictBlocksTheJob() throws IOException {
        BuildReport report = run(withUpstream("a; requires: b", "b"), "app.src; requires: a; conflicts: b");
        assertThat(roots).isEmpty();
        assertThat(report.builds().get(0).reason().orElseThrow()).contains("conflicts with b-1-1");
    }

    @Test
    void basePackageBuildsItselfFromUpstreamAndThenReplacesIt() throws IOException {
        BuildReport report = run(
                withUpstream("rpm-build; requires: macros", "macros-1").basePackages(List.of("rpm-build")),
                "app.src",
                "macros-2.src");
        assertThat(roots.get("macros")).containsExactlyInAnyOrder("rpm-build-1", "macros-1");
        assertThat(roots.get("app")).containsExactlyInAnyOrder("rpm-build-1", "macros-2");
        assertThat(report.warnings()).isEmpty();
    }

    @Test
    void oldLibraryNeverReplacesTheNewOneThatWasAskedFor() throws IOException {
        BuildReport report = run(withOldLibrary(), "app.src; requires: lib-devel, tool", "lib-2.src");
        assertThat(roots).containsOnlyKeys("lib");
        assertThat(report.builds().get(1).reason().orElseThrow())
                .contains("lib-devel-1-1", "lib-devel-2-1", "requires lib.so.1");
    }

    @Test
    void oldLibraryThatOnlyAToolNeedsIsNamed() throws IOException {
        BuildReport report = run(withOldLibrary(), "app.src; requires: tool", "lib-2.src");
        assertThat(roots.get("app")).containsExactlyInAnyOrder("tool-1", "lib-1");
        assertThat(report.warnings()).singleElement().asString().contains("app-1-1.src.rpm", "lib-1-1");
    }

    @ParameterizedTest
    @CsvSource({"1, false, true", "2, false, false", "2, true, true"})
    void loopThroughAToolIsBrokenOnlyByAnAllowedVersion(int version, boolean any, boolean built) throws IOException {
        BuildReport report = run(
                withOldLibrary().upstreamForLoops(true).anyVersionForLoops(any),
                "lib-" + version + ".src; requires: tool");
        assertThat(report.isSuccessful()).isEqualTo(built);
        assertThat(report.loops()).hasSize(built ? 0 : 1);
    }

    private BuildGraph pack(String spec, int time) throws IOException {
        Path directory = Files.createDirectories(work.resolve("SRPMS"));
        TestPackage.named("app")
                .asSource()
                .files(TestFile.regular("app.spec", spec))
                .header(header -> header.numbers(Tag.BUILD_TIME.number(), 4, time))
                .writeTo(directory);
        return BuildGraph.ofSources(List.of(Repository.open(directory)));
    }

    @Test
    void repackedSourceIsCachedAndAnEditedOneIsNot() throws IOException {
        run(Scheduler.builder(work.resolve("out")), pack("one", 1));
        run(Scheduler.builder(work.resolve("out")), pack("one", 2));
        assertThat(roots).isEmpty();
        run(Scheduler.builder(work.resolve("out")), pack("other", 2));
        assertThat(roots).containsOnlyKeys("app");
    }

    @Test
    void testRunsUnlessItHasPassedSinceTheLastBuild() throws IOException {
        run(withUpstream("x"), "app.src");
        run(withUpstream("x").testAll(true), "app.src");
        assertThat(roots).containsOnlyKeys("test app");
        run(withUpstream("x").testAll(true), "app.src");
        assertThat(roots).isEmpty();
        run(withUpstream("x").rebuild(List.of("app")), "app.src");
        run(withUpstream("x").testAll(true), "app.src");
        assertThat(roots).containsOnlyKeys("test app");
    }

    @Test
    void ignoredSourceIsTakenFromUpstream() throws IOException {
        run(withOldLibrary().ignore(List.of("lib")), "app.src; requires: lib", "lib-2.src");
        assertThat(roots).isEqualTo(Map.of("app", List.of("lib-1")));
    }

    @Test
    void withoutAnOptionUpstreamBreaksOnlyALoopThatIsNotDeclared() throws IOException {
        assertThat(run(withUpstream("lib", "tool; requires: lib"), "lib-2.src; requires: lib")
                        .isSuccessful())
                .isFalse();
        assertThat(run(withUpstream("lib", "tool; requires: lib"), "lib-2.src; requires: tool")
                        .warnings())
                .singleElement()
                .asString()
                .contains("lib-1-1");
        assertThat(roots.get("lib")).containsExactlyInAnyOrder("tool-1", "lib-1");
    }

    @Test
    void earlierBuildThatIsLeftOutOfARunIsNamed() throws IOException {
        run(withOldLibrary(), "app.src; requires: lib", "lib-2.src");
        assertThat(run(withOldLibrary(), "app.src; requires: lib").warnings())
                .singleElement()
                .asString()
                .endsWith("sources too: lib");
    }

    @Test
    void ignoredSourceSuppliesItsEarlierVersionOrIsNamedAsMissing() throws IOException {
        assertThat(run(
                                Scheduler.builder(work.resolve("bare")).ignore(List.of("lib")),
                                "app.src; requires: lib",
                                "lib-2.src")
                        .warnings())
                .singleElement()
                .asString()
                .endsWith("ignored sources: lib");
        run(withOldLibrary(), "app.src; requires: lib", "lib-2.src");
        run(withOldLibrary().ignore(List.of("lib")), "app.src; requires: lib", "lib-3.src");
        assertThat(roots).isEmpty();
        run(withOldLibrary().ignore(List.of("lib")), "app-2.src; requires: lib", "lib-3.src");
        assertThat(roots.get("app")).containsExactly("lib-2");
    }

    @Test
    void anotherEpochIsAnotherVersion() throws IOException {
        String source = "lib.src; provides: lib = 1:1-1; requires: tool";
        assertThat(run(withOldLibrary().upstreamForLoops(true), source).isSuccessful())
                .isFalse();
        assertThat(Specs.states(run(withOldLibrary().deltas(true), source).builds()))
                .containsExactly("lib: built");
    }

    @Test
    void loopThatWasBuiltOnceIsBootstrappedOnce() throws IOException {
        String[] loop = {"a-2.src; requires: b", "b-2.src; requires: a"};
        run(withUpstream("a", "b").anyVersionForLoops(true), loop);
        run(withUpstream("a", "b").anyVersionForLoops(true).bootstrap(true), loop);
        assertThat(roots).isEqualTo(Map.of("a", List.of("b-2"), "b", List.of("a-2")));
        run(withUpstream("a", "b").anyVersionForLoops(true).bootstrap(true), loop);
        assertThat(roots).isEmpty();
    }

    @Test
    void sourceThatChangedSinceTheGraphWasSavedIsNamed() throws IOException {
        run(Scheduler.builder(work.resolve("out")), pack("one", 1));
        pack("other", 2);
        assertThat(run(Scheduler.builder(work.resolve("out")), BuildGraph.readDot(work.resolve("out/graph.dot")))
                        .warnings())
                .singleElement()
                .asString()
                .contains("since the graph was saved");
    }
}
