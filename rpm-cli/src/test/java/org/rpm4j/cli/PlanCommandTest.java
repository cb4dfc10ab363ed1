package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.repo.Repodata;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.RpmBuilder;

/** Plans for a system that dnf itself has installed, and reads the history that dnf left there. */
class PlanCommandTest {
    @TempDir
    Path work;

    @Test
    void removalAndUpgradeFollowTheHistoryAndTheRepositories() throws IOException {
        TestData.program("dnf");
        assumeTrue("root".equals(System.getProperty("user.name")), "dnf installs only as root");
        Path repo = Files.createDirectory(work.resolve("r"));
        RpmBuilder.of("app", "1", "1").requires("lib").writeTo(repo);
        RpmBuilder.of("lib", "1", "1").writeTo(repo);
        Repodata.of(repo).write();
        Path root = work.resolve("root");
        Run dnf = Run.of(
                "dnf",
                "-y",
                "--noplugins",
                "--nogpgcheck",
                "--installroot",
                root,
                "--releasever=9",
                "--disablerepo=*",
                "--repofrompath=r," + repo,
                "install",
                "app");
        assertThat(dnf.status()).as(dnf.err()).isZero();
        assertThat(Cli.run("plan", "remove", "app", "--installed", root).out())
                .containsSubsequence("Would remove:", "app", "unused dependencies:", "lib");
        assertThat(Cli.run("plan", "remove", "lib", "--installed", root, "--protect", "app")
                        .status())
                .isOne();
        RpmBuilder.of("lib", "2", "1").writeTo(repo);
        Repodata.of(repo).write();
        assertThat(Cli.run("plan", "upgrade", "--installed", root, "--repo", repo, "--format", "lock")
                        .out())
                .contains("lib-2-1")
                .doesNotContain("app-1");
        assertThat(Cli.run("installdep", "--installed", root, "--repo", repo, "app")
                        .out())
                .isEmpty();
    }
}
