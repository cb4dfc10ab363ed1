package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

/** The build agents of the distribution archive. */
class AgentsTest {
    @TempDir
    Path work;

    private static Path agent(String tool) {
        return TestData.root().resolve("rpm-cli/src/dist/agents/rpm4j-" + tool + "-agent");
    }

    @Test
    void rpmbuildAgentRunsChecksOnlyForATest() throws IOException {
        Assumptions.assumeTrue(System.getProperty("user.name").equals("root"), "needs root");
        Path spec = Files.writeString(
                work.resolve("a.spec"),
                "Name: a\nVersion: 1\nRelease: 1\nSummary: x\nLicense: MIT\n%description\nx\n%check\nfalse\n%files\n");
        assertThat(Run.of("rpmbuild", "-bs", "-D", "_topdir " + work, spec).status())
                .isZero();
        Run run = Cli.run(
                "build",
                work.resolve("SRPMS/a-1-1.src.rpm"),
                "--out",
                work.resolve("out"),
                "--test-all",
                "--",
                agent("rpmbuild"),
                "{kind}",
                "{srpm}",
                "{out}",
                "{deps}");
        assertThat(run.out()).contains("Built (1):", "Tests failed (1):");
        assertThat(run.err())
                .containsSubsequence(
                        "a-1-1.src.rpm: started", "a-1-1.src.rpm: built in", "test of a-1-1.src.rpm: failed after");
    }

    @ParameterizedTest
    @CsvSource({"build, '--nocheck --rebuild'", "test, '/out --rebuild'"})
    void mockAgentInstallsTheDependenciesAndCleansUpAfterAFailure(String kind, String options) throws IOException {
        TestData.program("xargs");
        Path mock = Files.writeString(
                work.resolve("mock"), "#!/bin/sh\necho \"$*\" >>\"$0.calls\"\ncase $* in *--rebuild*) exit 30; esac\n");
        assertThat(mock.toFile().setExecutable(true)).isTrue();
        Path deps = Files.writeString(work.resolve("deps"), "/a.rpm\n/b.rpm\n");
        Run run = Run.of(
                Map.of("PATH", work + ":" + System.getenv("PATH"), "RPM4J_JOB", "7"),
                List.of(agent("mock"), kind, "/x.src.rpm", work.resolve("out"), deps, "-r", "el9"));
        assertThat(run.status()).isEqualTo(30);
        assertThat(Files.readAllLines(work.resolve("mock.calls")))
                .allMatch(call -> call.startsWith("--uniqueext rpm4j-7 -r el9 "))
                .asString()
                .containsSubsequence(
                        "--init", "--install /a.rpm /b.rpm", "--no-clean", options + " /x.src.rpm", "--clean");
    }
}
