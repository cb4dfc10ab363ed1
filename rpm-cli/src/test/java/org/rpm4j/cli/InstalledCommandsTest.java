package org.rpm4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.FileOptions;
import org.rpm4j.write.RpmBuilder;

/** Tests the commands that take {@code --installed}, comparing with rpm where it has an equivalent query. */
class InstalledCommandsTest {
    private static final Path IMAGE = TestData.file("images/oci.tar");
    private static final Path MANIFEST = TestData.file("databases/manifest");
    private static final byte[] TEXT = "text".getBytes(UTF_8);

    @TempDir
    Path work;

    private Path root() {
        return work.resolve("root");
    }

    private Run rpm(Object... arguments) throws IOException {
        List<Object> call = new ArrayList<>(List.of("rpm", "--root", root(), "--dbpath", "/var/lib/rpm"));
        call.addAll(List.of(arguments));
        return Run.of(Map.of(), call);
    }

    private void install(RpmBuilder builder) throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"), "only root can install below a folder");
        Run run = rpm("-i", "--nodeps", "--force", "--excludedocs", builder.writeTo(work.resolve("p.rpm")));
        assertThat(run.status()).as(run.err()).isZero();
    }

    private void assertAsRpm(Run ours, Run theirs, Object what) {
        assertThat(ours.lines()).as("%s %s", what, ours.err()).isEqualTo(theirs.lines());
        assertThat(ours.status()).as("%s", what).isEqualTo(Math.min(1, theirs.status()));
    }

    @Test
    void namesAndPathsSelectWhatTheyDoInRpm() throws IOException {
        install(RpmBuilder.of("a", "1.2", "3")
                .epoch(4)
                .provides("/bin/alias")
                .addFile("/opt/f", TEXT)
                .addFile("/opt/a", TEXT));
        install(RpmBuilder.of("b", "1", "1").addFile("/opt/f", new byte[1]));
        for (String call : List.of(
                "b a b",
                "a absent b",
                "a-1*",
                "a-4:1.2-3.noarch",
                "a-5:1.2",
                "a.no*",
                "a-*-3",
                "-a a*",
                "-a a.noarch",
                "-f /opt/f",
                "-f /opt//a /opt/../opt/./f",
                "-f /bin/alias")) {
            List<String> words = List.of(call.split(" "));
            assertAsRpm(
                    Cli.run("query", "--installed", root(), words),
                    rpm(Stream.concat(Stream.of("-q"), words.stream()).toArray()),
                    call);
        }
        assertThat(Cli.run("query", "--installed", root().resolve("var/lib/rpm"), "-f", "/opt/../opt//a")
                        .lines())
                .containsExactly("a-1.2-3.noarch");
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void changedFilesAreThoseOfRpm() throws IOException {
        install(RpmBuilder.of("a", "1", "1")
                .addFile("/opt/config", TEXT, FileOptions::config)
                .addFile("/opt/doc", TEXT, FileOptions::doc)
                .addFile("/opt/licence", TEXT, FileOptions::license)
                .addFile("/opt/optional", TEXT, FileOptions::missingOk)
                .addFile("/opt/replaced", TEXT)
                .addFile("/opt/mode", TEXT)
                .addFile("/opt/type", TEXT)
                .addFolder("/opt/moved")
                .addFile("/opt/moved/shared", TEXT)
                .addFile("/opt/folder/deep/file", TEXT)
                .addGhost("/opt/ghost")
                .addSymlink("/opt/link", "mode"));
        Path opt = root().resolve("opt");
        Files.move(opt.resolve("moved"), opt.resolve("real"));
        Files.createSymbolicLink(opt.resolve("moved"), Path.of("/opt/real"));
        install(RpmBuilder.of("b", "1", "1")
                .addFile("/opt/replaced", new byte[1])
                .addFile("/opt/real/shared", TEXT));
        Files.setLastModifiedTime(opt.resolve("real/shared"), FileTime.fromMillis(1000));
        assertAsRpm(Cli.run("verify", "--installed", root()), rpm("-Va", "--nodeps"), "untouched");

        assertThat(Run.of(
                                "sh",
                                "-ec",
                                "cd \"$0\"; echo x >config; echo x >ghost; chmod 600 ghost; rm -r licence optional type folder replaced;"
                                        + " mkdir type; touch folder; chmod 4711 mode; ln -sf config link",
                                opt)
                        .err())
                .isEmpty();
        Run theirs = rpm("-Va", "--nodeps");
        assertThat(theirs.lines()).hasSizeGreaterThan(6);
        assertAsRpm(Cli.run("verify", "--installed", root()), theirs, "changed");
        assertAsRpm(Cli.run("verify", "--installed", root(), "b"), rpm("-V", "--nodeps", "b"), "one package");
    }

    static Stream<List<Object>> wrongCalls() {
        Path rpm = TestData.file("packages/plain/hello.rpm");
        return Stream.of(
                List.of("name one system", "-qa", "--root", IMAGE, "--dbpath", MANIFEST),
                List.of("--platform needs an image", "query", "--platform", "linux/arm64", rpm),
                List.of("--platform needs an image", "sbom", "--platform", "linux/arm64", rpm),
                List.of("is not an image", "query", "--installed", MANIFEST, "--platform", "linux/arm64"),
                List.of("patterns of names", "query", "--installed", IMAGE, "-a", "name=hello"),
                List.of("patterns of names", "query", "--installed", IMAGE, "-a", "!hello"),
                List.of("cannot be used together", "query", "--installed", IMAGE, "-a", "-f", "/etc"),
                List.of("-f needs a path", "query", "--installed", IMAGE, "-f"),
                List.of("starts with /", "query", "--installed", IMAGE, "-f", "/etc/hello.conf", "hello.conf"),
                List.of("a database alone", "verify", "--installed", TestData.file("databases/ndb")),
                List.of("does not list the files", "verify", "--installed", MANIFEST),
                List.of("does not list the dependencies", "check", "--installed", MANIFEST),
                List.of("name either", "sbom"),
                List.of("name either", "sbom", "--installed", IMAGE, rpm));
    }

    @ParameterizedTest
    @MethodSource("wrongCalls")
    void usageErrorGetsOneLineAndNoOutput(List<Object> reasonAndCall) {
        Run run = Cli.run(reasonAndCall.subList(1, reasonAndCall.size()));
        assertThat(run.err()).contains(reasonAndCall.get(0).toString()).hasLineCount(1);
        assertThat(run.out()).isEmpty();
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"query", "verify"})
    void absentPackageIsNotReportedAmongJson(String command) {
        assertThat(Cli.run(command, "--installed", IMAGE, "--json", "absent"))
                .isEqualTo(new Run(1, "", "rpm4j: package absent is not installed\n"));
    }

    @Test
    void sbomClaimsOnlyWhatIsKnown() throws IOException {
        assertThat(Cli.run("sbom", "--installed", MANIFEST).out())
                .contains("hello")
                .doesNotContain("dependsOn");
        Path rpm = TestData.file("packages/plain/hello.rpm");
        assertThat(Cli.run("sbom", rpm).out()).contains("dependsOn");
        Run partial = Cli.run("sbom", rpm, work.resolve("absent.rpm"));
        assertThat(partial.out()).isEmpty();
        assertThat(partial.status()).isOne();

        Files.copy(
                MANIFEST,
                Files.createDirectories(root().resolve("var/lib/rpmmanifest")).resolve("container-manifest-2"));
        Files.writeString(
                Files.createDirectory(root().resolve("etc")).resolve("os-release"), "ID=opensuse-tumbleweed\n");
        assertThat(Cli.run("sbom", "--installed", root()).out())
                .contains("pkg:rpm/opensuse/hello@1.0~rc1-3?arch=noarch&distro=opensuse-tumbleweed&epoch=2")
                .doesNotContain("\"\"");
    }

    @Test
    void twentyThousandPackagesAreListedInASmallHeap() throws IOException {
        Path database = work.resolve("rpmdb.sqlite");
        assertThat(Run.of(
                                "sqlite3",
                                database,
                                "PRAGMA synchronous=OFF; ATTACH '"
                                        + Files.copy(TestData.file("databases/sqlite"), work.resolve("one"))
                                        + "' AS one; CREATE TABLE Packages(hnum INTEGER PRIMARY KEY, blob);"
                                        + " WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)"
                                        + " INSERT INTO main.Packages SELECT i, blob FROM n, one.Packages")
                        .err())
                .isEmpty();
        Run run = Run.of(Map.of(), Run.java("-Xmx128m", Main.class.getName(), "query", "--installed", database));
        assertThat(run.lines()).as(run.err()).hasSize(20_000);
        assertThat(run.status()).isZero();
    }
}
