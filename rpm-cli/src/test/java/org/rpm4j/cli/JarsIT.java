package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

/** Runs small programs with only some of the built jars on the class path. */
class JarsIT {
    @TempDir
    Path work;

    @Test
    void headersNeedOnlyRpmCore() throws IOException {
        assertThat(run("System.out.print(org.rpm4j.RpmFile.open(file).name());", "rpm-core"))
                .isEqualTo(new Run(0, "hello", ""));
    }

    @Test
    void graphsNeedOnlyRpmGraph() throws IOException {
        String code = "org.rpm4j.graph.format.Rendering.of(org.rpm4j.graph.PkgGraph.builder().addEdge(1,"
                + " 2).build()).writeSequence(System.out);";
        assertThat(run(code, "rpm-graph")).isEqualTo(new Run(0, "2\n1\n", ""));
    }

    @Test
    void missingNativeLibraryIsNamed() throws IOException {
        assertThat(run("org.rpm4j.RpmFile.open(file).readFile(\"/etc/hello.conf\");", "rpm-core")
                        .out())
                .contains("com.github.luben:zstd-jni");
        assertThat(run(
                                "org.rpm4j.repo.Catalog.at(file.resolveSibling(\"a.db\")).change(editor -> {});",
                                "rpm-core",
                                "rpm-graph",
                                "rpm-repo")
                        .out())
                .contains("org.xerial:sqlite-jdbc");
    }

    @Test
    void outdatedOrMissingBouncyCastleIsNamedWithTheVersionNeeded() throws IOException {
        String keys = "org.rpm4j.verify.Keyring.load(java.nio.file.Path.of(\"" + TestData.file("keys") + "\"));";
        String signingKey =
                "org.rpm4j.write.SigningKey.load(java.nio.file.Path.of(\"" + TestData.file("signing/rsa.key") + "\"));";
        for (String code : List.of(keys, signingKey, "org.rpm4j.verify.RpmVerifier.digestsOnly().verify(file);")) {
            assertThat(run(code, "rpm-core", "rpm-verify", "rpm-write", "outdated/bcpg", "outdated/bcprov")
                            .out())
                    .contains("RpmHostException", "Bouncy Castle 1.81 or later");
        }
        assertThat(run(keys, "rpm-core", "rpm-verify").out())
                .contains("RpmHostException", "Bouncy Castle 1.81 or later");
    }

    @Test
    void outdatedCommonsIoIsNamedAndDoesNotMakeAnImageDamaged() throws IOException {
        String code = "org.rpm4j.installed.InstalledSystem.open(java.nio.file.Path.of(\""
                + TestData.file("images/oci.tar") + "\"));";
        assertThat(run(
                                code,
                                "rpm-core",
                                "rpm-graph",
                                "rpm-repo",
                                "rpm-installed",
                                "jackson-core",
                                "commons-compress",
                                "commons-lang3",
                                "commons-codec",
                                "outdated/commons-io")
                        .out())
                .contains("RpmHostException", "commons-io 2.15.1 or later");
    }

    @Test
    void zstdIsDecodedInJavaWithoutZstdJni() throws IOException {
        String code = "System.out.print(org.rpm4j.RpmFile.open(file).readFile(\"/etc/hello.conf\").isPresent());";
        assertThat(run(code, "rpm-core", "aircompressor").out()).isEqualTo("true");
    }

    /** Finds a jar of the command, or one of the outdated ones, by the start of its name. */
    private static String jar(String name) throws IOException {
        Path start = TestData.root().resolve("rpm-cli/target").resolve(name.contains("/") ? name : "rpm4j/lib/" + name);
        try (Stream<Path> jars = Files.list(start.getParent())) {
            return jars.map(Path::toString)
                    .filter(jar -> jar.startsWith(start + "-"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private Run run(String code, String... modules) throws IOException {
        Path program = Files.writeString(work.resolve("Program.java"), """
                class Program {
                    public static void main(String[] args) {
                        var file = java.nio.file.Path.of(args[0]);
                        try { %s } catch (java.io.IOException e) { System.out.print(e); }
                    }
                }
                """.formatted(code));
        StringJoiner path = new StringJoiner(File.pathSeparator);
        for (String module : modules) path.add(jar(module));
        Path file =
                Files.copy(TestData.rpm("payloads/zstd"), work.resolve("a.rpm"), StandardCopyOption.REPLACE_EXISTING);
        return Run.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                path,
                program,
                file);
    }
}
