package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.net.Proxy;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.repo.Catalog;
import org.rpm4j.repo.CatalogEntry;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Repository;
import org.rpm4j.scheduler.BuildGraph;
import org.rpm4j.scheduler.BuildReport;
import org.rpm4j.scheduler.JobState;
import org.rpm4j.scheduler.JobStatus;
import org.rpm4j.scheduler.NodeType;
import org.rpm4j.scheduler.Scheduler;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestServer;

/** Opens what each release stored. The expected values are what that release printed. */
class StoredDataTest {
    @TempDir
    Path copy;

    private void copyDataOf(String release) throws IOException {
        TestData.copyTree(TestData.file("released/" + release), copy);
    }

    @ParameterizedTest
    @CsvSource({"1.0.0, 2", "1.1.0, 3"})
    void catalogOpensWhole(String release, long localPackages) throws IOException {
        copyDataOf(release);
        Path file = copy.resolve("catalog.db");
        assertThat(Catalog.at(file).entries())
                .extracting(
                        CatalogEntry::name,
                        CatalogEntry::priority,
                        CatalogEntry::isEnabled,
                        CatalogEntry::binaryCount,
                        CatalogEntry::sourceCount)
                .containsExactly(
                        tuple("base", 7, true, 6L, 5L),
                        tuple("local", 99, !release.equals("1.0.0"), localPackages, 0L));
        assertThat(Cli.run("installdep", "app", "--catalog", file, "--format", "names")
                        .lines())
                .containsExactly("shell", "libc", "zlib", "app");
        assertThat(Cli.run("catalog", "annotate", "base", "zlib", "--catalog", file)
                        .out())
                .contains("compression-team", "2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0.0", "1.1.0"})
    void savedGraphOpensWhole(String release) throws IOException {
        copyDataOf(release);
        BuildGraph graph = BuildGraph.readDot(copy.resolve("out/graph.dot"));
        assertThat(graph.nodes(NodeType.BUILD)).hasSize(2);
        assertThat(graph.nodes(NodeType.RUN)).hasSize(2);
        assertThat(graph.nodes()).hasSize(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0.0", "1.1.0"})
    void buildsStayCached(String release) throws IOException {
        copyDataOf(release);
        BuildGraph graph = BuildGraph.ofSources(List.of(Repository.open(copy.resolve("SRPMS"))));
        for (int run = 0; run < 2; run++) {
            BuildReport report = Scheduler.builder(copy.resolve("out"))
                    .assumeAvailable(true)
                    .build()
                    .run(graph, request -> {
                        throw new IOException("nothing should be built");
                    });
            assertThat(report.builds()).extracting(JobStatus::state).containsExactly(JobState.CACHED, JobState.CACHED);
        }
    }

    @Test
    void lockFileReplaysAndStillChecksSignatures() throws IOException {
        copyDataOf("1.1.0");
        Path lock = copy.resolve("rpms.lock");
        // The port in the lock file is fixed, so the server stands in as a proxy.
        try (TestServer server = new TestServer(TestServer.files(copy))) {
            Repository.Loader throughServer = Repository.loader().proxy(new Proxy(Proxy.Type.HTTP, server.address()));
            assertThat(Downloads.ofLock(lock).settingsOf(throughServer).saveTo(copy.resolve("saved")))
                    .hasSize(2)
                    .allSatisfy(file -> assertThat(file)
                            .hasSameBinaryContentAs(copy.resolve("signed").resolve(file.getFileName())));
            assertThat(server.requests()).contains("/signed/rsa.asc");
        }
    }
}
