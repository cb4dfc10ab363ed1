package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

/** Unpacks the archive as a user would, and calls the command through a symbolic link from another folder. */
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
    private static final String VERSION = System.getProperty("version");

    @TempDir
    static Path home;

    @TempDir
    Path work;

    @BeforeAll
    static void unpack() throws IOException {
        Path place = Files.createDirectory(home.resolve("my tools"));
        assertThat(Run.of(
                                "tar",
                                "xzf",
                                TestData.root().resolve("rpm-cli/target/rpm4j-" + VERSION + ".tar.gz"),
                                "-C",
                                place)
                        .status())
                .isZero();
        Files.createSymbolicLink(
                Files.createDirectory(home.resolve("bin")).resolve("rpm4j"),
                Path.of("../my tools/rpm4j-" + VERSION + "/bin/rpm4j"));
    }

    @Test
    void tellsItsVersionWithAndWithoutItsCache() throws IOException {
        assertThat(bash("rpm4j --version; RPM4J_NO_CACHE=1 rpm4j -V"))
                .isEqualTo(new Run(0, ("rpm4j " + VERSION + "\n").repeat(2), ""));
    }

    @Test
    void newestJavaSaysNothingOfNativeCode() throws IOException {
        File[] found = new File("/usr/lib/jvm").listFiles((folder, name) -> name.contains("-25-"));
        Assumptions.assumeTrue(found != null && found.length > 0, "needs Java 25");
        assertThat(
                        bash(
                                "set -e; export JAVA_HOME=" + found[0]
                                        + "; rpm4j cpio testdata/packages/payloads/zstd.rpm >out; rpm4j catalog add a testdata/repo --catalog a.db; rpm4j verify --key testdata/keys testdata/packages/signed/rsa2048.rpm >out; rpm4j query --qf '%{BUILDTIME:date}' testdata/packages/plain/hello.rpm >out"))
                .isEqualTo(new Run(0, "", ""));
    }

    @Test
    void archiveHoldsTheClassesOfPicocliAndBouncyCastle() throws IOException {
        // Java 17 archives no class whose jar has a space in its path.
        String loaded =
                bash("cp -R \"$HOME\"/my*/rpm4j-* plain; RPM4J_OPTS=-Xlog:class+load plain/bin/rpm4j verify --key testdata/keys testdata/packages/signed/rsa2048.rpm")
                        .out();
        Assumptions.assumeTrue(
                loaded.contains("java.lang.Object source: shared"), "needs a JVM with class-data sharing");
        assertThat(loaded).contains("picocli.CommandLine source: shared", "openpgp.PGPSignature source: shared");
    }

    @Test
    void damagedCacheDoesNoHarm() throws IOException {
        assertThat(bash("export XDG_CACHE_HOME=$PWD/cache; rpm4j -V; for f in"
                        + " cache/rpm4j/*; do rm -f $f; echo junk >$f; done; rpm4j -V"))
                .isEqualTo(new Run(0, ("rpm4j " + VERSION + "\n").repeat(2), ""));
    }

    @Test
    void opensANonAsciiPathInTheCLocale() throws IOException {
        assertThat(bash("f=$'gr\\303\\274n a.rpm'; cp testdata/packages/plain/hello.rpm"
                        + " \"$f\"; LC_ALL=C rpm4j query --qf '%{NAME}' \"$f\"; rm \"$f\""))
                .isEqualTo(new Run(0, "hello", ""));
    }

    @Test
    void closedPipeEndsItQuietly() throws IOException {
        assertThat(bash("rpm4j query -i $(yes testdata/packages/plain/hello.rpm | head"
                        + " -2000) | head -c 4; exit ${PIPESTATUS[0]}"))
                .isEqualTo(new Run(141, "Name", ""));
    }

    @Test
    void shellCompletesACommand() throws IOException {
        assertThat(bash("source <(rpm4j completion); COMP_WORDS=(rpm4j inst) COMP_CWORD=1"
                                + " COMP_LINE='rpm4j inst'; _complete_rpm4j; echo ${COMPREPLY[*]}")
                        .out())
                .isEqualTo("installdep\n");
    }

    private Run bash(String script) throws IOException {
        if (!Files.exists(work.resolve("examples")))
            Files.createSymbolicLink(work.resolve("examples"), TestData.root().resolve("examples"));
        Path data = work.resolve("testdata");
        if (!Files.exists(data))
            Files.createSymbolicLink(data, TestData.file("").toAbsolutePath());
        return Run.of(
                Map.of(
                        "PATH",
                        home.resolve("bin") + File.pathSeparator + System.getenv("PATH"),
                        "HOME",
                        home.toString(),
                        "XDG_CACHE_HOME",
                        "",
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "WORK",
                        work.toString()),
                List.of("bash", "-c", "cd \"$WORK\"; " + script));
    }

    private static Path unpacked(String name) {
        return home.resolve("my tools/rpm4j-" + VERSION).resolve(name);
    }

    @Test
    void noticesNameEveryBundledLibrary() throws IOException {
        String notices = Files.readString(unpacked("THIRD-PARTY-NOTICES.txt"));
        try (Stream<Path> files = Files.list(unpacked("lib"))) {
            assertThat(files.map(file -> file.getFileName().toString())
                            .filter(name -> name.endsWith(".jar") && !name.startsWith("rpm-")))
                    .isNotEmpty()
                    .allMatch(
                            name -> notices.contains(":" + name.replaceFirst("-([0-9].*?)(-repacked)?\\.jar", ":$1")));
        }
        assertThat(notices).contains("Apache Commons Compress\nCopyright");
    }

    @Test
    void manPagesRenderWithoutWarnings() throws IOException {
        for (String command : Commands.NAMES) {
            Run run = Run.of(
                    TestData.program("groff"),
                    "-man",
                    "-Tascii",
                    "-P-cbou",
                    "-ww",
                    "-Wbreak",
                    unpacked("share/man/man1/rpm4j-" + command + ".1"));
            assertThat(run.err()).isEmpty();
            assertThat(run.out()).contains("rpm4j " + command, "--help");
        }
    }
}
