package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

/** Tests the workflow from a directory of packages, through a .repo file and a lock file, to a download directory. */
class DnfCommandsTest {
    @TempDir
    Path work;

    private Path repoFile;
    private Path lock;
    private Path out;

    @BeforeEach
    void publish() throws IOException {
        Path folder = Files.createDirectories(work.resolve("9/mine"));
        Files.copy(TestData.rpm("plain/empty"), folder.resolve("empty.rpm"));
        assertThat(Cli.run("createrepo", folder).out()).startsWith("1 package listed");
        repoFile = Files.writeString(
                work.resolve("a.repo"),
                "[dead]\nbaseurl=" + work.toUri() + "absent\n[mine]\nenabled=0\nbaseurl=" + work.toUri()
                        + "$releasever/$kind");
        lock = Files.writeString(
                work.resolve("lock"),
                Cli.run("installdep", source(), "--format", "lock", "empty").out());
        out = work.resolve("out");
    }

    private List<Object> source() {
        return List.of(
                "--repo",
                repoFile,
                "--cache",
                work.resolve("cache"),
                "--releasever=9",
                "--var=kind=mine",
                "--disablerepo=*",
                "--enablerepo=m*");
    }

    @Test
    void lockReplaysAndOnlyPruneDeletes() throws IOException {
        Path other = Files.writeString(Files.createDirectory(out).resolve("other.rpm"), "other");
        Run run = Cli.run("download", source(), "-C", out, "empty");
        assertThat(run.lines()).containsExactly(out.resolve("empty.rpm").toString());
        assertThat(run.err()).contains("--prune");
        assertThat(other).exists();
        assertThat(Cli.run("download", source(), "--lock", lock, "-C", out, "--prune")
                        .status())
                .isZero();
        assertThat(out.toFile().list()).containsExactly("empty.rpm");
    }

    @Test
    void unsignedOrUnknownPackageFailsAndLeavesNoFile() {
        assertThat(Cli.run("download", source(), "-C", out, "nope").status()).isOne();
        Run run = Cli.run("download", "--lock", lock, "-C", out, "--key", TestData.file("keys/rsa2048.asc"));
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("empty.rpm", "sign");
        assertThat(out).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource({
        "--exclude=empty, cannot be used with --lock",
        "--weak, cannot be used with --lock",
        "--repo=absent, absent: no such file",
        "--enablerepo=x, no configured repository",
        "--parallel=0, at least 1",
        "--proxy=, http://HOST:PORT",
        "empty, either packages or a lock"
    })
    void usageErrorWithALockWritesNothing(String argument, String message) {
        assertRefused(Cli.run("download", "--lock", lock, "-C", out, argument), message);
    }

    @ParameterizedTest
    @CsvSource({
        "--var=releasever=, releasever is empty",
        "--var=$kind=x, only letters",
        "--arch=, --arch is empty",
        "--module=platform:, NAME:STREAM",
        "--public-url=mine, http or https: mine",
        "--public-url=x=y, one of mine",
        "--enablerepo=mien, 'there are dead, mine'",
        "--disablerepo=mine, no repository is enabled",
        "--repo=x=b.repo, leave out the NAME="
    })
    void usageErrorWithAConfigurationWritesNothing(String argument, String message) {
        assertRefused(Cli.run("download", source(), argument, "-C", out, "empty"), message);
    }

    private void assertRefused(Run run, String message) {
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message).hasLineCount(1);
        assertThat(out).doesNotExist();
    }

    @Test
    void createrepoReportsABadPackageAndListsTheRest() throws IOException {
        Files.writeString(work.resolve("9/mine/bad.rpm"), "bad");
        Run run = Cli.run("createrepo", "--update", "--compress=zst", work.resolve("9/mine"));
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("bad.rpm");
        assertThat(run.lines()).containsExactly("1 package listed, 0 read, 1 left out");
    }
}
