package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

@DisabledOnOs(OS.WINDOWS)
class BuildCommandTest {
    private static final String RPMBUILD =
            "echo \"$1\" >>\"$0/started\"; exec rpmbuild --rebuild --nodeps -D \"_topdir $2/top\""
                    + " -D \"_rpmdir $2\" \"$1\"";

    @TempDir
    Path work;

    private void source(String name, String preamble, String build) throws IOException {
        Path spec = Files.writeString(
                work.resolve(name + ".spec"),
                "Name: " + name + "\nVersion: 1\nRelease: 1\nSummary: x\nLicense: MIT\nBuildArch: noarch\n" + preamble
                        + "\n%description\nx\n%build\n" + build + "\n%files\n");
        assertThat(Run.of("rpmbuild", "-bs", "-D", "_topdir " + work, spec).status())
                .isZero();
    }

    private List<Object> command(Object... flags) {
        List<Object> words =
                new ArrayList<>(List.of("build", "--repo", work.resolve("SRPMS"), "--out", work.resolve("out")));
        words.addAll(List.of(flags));
        words.addAll(List.of("--", "sh", "-c", RPMBUILD, work, "{srpm}", "{out}"));
        return words;
    }

    private List<String> started() throws IOException {
        return Files.exists(work.resolve("started"))
                ? Files.readAllLines(work.resolve("started")).stream()
                        .map(line -> line.replaceAll(".*/|-1-1.*", ""))
                        .toList()
                : List.of();
    }

    @Test
    void summaryNamesTheBlockerTheLogAndTheNextStep() throws IOException {
        source("app", "BuildRequires: pkgconfig(z)", "");
        source("z", "Provides: pkgconfig(z)", "");
        source("bad", "", "echo no luck; exit 1");
        source("after", "BuildRequires: bad", "");
        assertThat(Cli.run(command("--dry-run")).out())
                .contains("Would build (3):", "Dry run: 3 would be built")
                .doesNotContain("Built (");
        Run run = Cli.run(command("--jobs", "2"));
        assertThat(run.status()).isEqualTo(1);
        Path log = work.resolve("out/logs/bad-1-1.src.rpm.log");
        assertThat(run.out())
                .contains(
                        "Built (2):",
                        "the agent exited with status 1; read " + log,
                        "after-1-1.src.rpm: needs bad-1-1.src.rpm (failed)",
                        "Next: ");
        assertThat(log).content().contains("no luck");
        assertThat(Cli.run(command("--dry-run", "--format", "json")).out())
                .contains(
                        "{\"source\":\"app-1-1.src.rpm\",\"state\":\"cached\"",
                        "{\"source\":\"after-1-1.src.rpm\",\"state\":\"built\"");
        assertThat(Cli.run(command("nope")).status()).isEqualTo(2);
        assertThat(started()).hasSize(3);
    }

    @Test
    void killedRunLosesNoFinishedBuild() throws Exception {
        source("first", "", "");
        source(
                "second",
                "BuildRequires: first",
                "touch " + work.resolve("waiting") + "; while [ ! -e " + work.resolve("go") + " ]; do sleep 0.1; done");
        List<Object> java = Run.java(Main.class.getName());
        java.addAll(command());
        Process run = new ProcessBuilder(java.stream().map(String::valueOf).toList())
                .redirectErrorStream(true)
                .redirectOutput(work.resolve("said").toFile())
                .start();
        try {
            while (!Files.exists(work.resolve("waiting")) && run.isAlive()) Thread.sleep(20);
            assertThat(Cli.run(command()).err()).contains("another run");
        } finally {
            List<ProcessHandle> children = run.descendants().toList();
            run.destroyForcibly().waitFor();
            children.forEach(ProcessHandle::destroyForcibly);
            Files.createFile(work.resolve("go"));
        }
        assertThat(Cli.run(command()).status()).isZero();
        assertThat(started()).containsExactly("first", "second", "second");
    }

    @Test
    @EnabledIfSystemProperty(named = "slurm", matches = "true", disabledReason = "needs -Dslurm, root and Slurm")
    void buildsGoThroughSlurm() throws IOException {
        source("lib", "", "test -n \"$SLURM_JOB_ID\"");
        source("app", "BuildRequires: lib", "test -n \"$SLURM_JOB_ID\"");
        List<Object> words = new ArrayList<>(
                List.of("unshare", "--net", "--uts", TestData.root().resolve("rpm-cli/src/test/sh/with-slurm"), work));
        words.addAll(Run.java(Main.class.getName()));
        words.addAll(command("--jobs", "2"));
        words.addAll(words.indexOf("--") + 1, List.of("srun", "--ntasks=1", "--job-name={kind}"));
        Run run = Run.of(Map.of(), words);
        assertThat(run.out()).as(run.err()).contains("Done: 2 built");
        assertThat(started()).containsExactly("lib", "app");
    }
}
