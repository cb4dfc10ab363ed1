package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

class WritingCommandsTest {
    @TempDir
    Path work;

    private static void assertRefused(Run run, String cause) {
        assertThat(run.status()).as(run.err()).isEqualTo(2);
        assertThat(run.err().lines()).singleElement().asString().contains(cause);
    }

    private static Run withPassphrase(Object... arguments) throws IOException {
        List<Object> command = Run.java(Main.class.getName());
        command.addAll(List.of(arguments));
        return Run.of(
                Map.of("RPM4J_KEY_PASSPHRASE", "", "NFPM_RPM_PASSPHRASE", "", "NFPM_PASSPHRASE", "open sesame"),
                command);
    }

    @Test
    void keyIdWithoutAKeyGivesNoUnsignedPackage() throws IOException {
        Path manifest = Files.writeString(work.resolve("nfpm.yaml"), "name: a\nversion: 1\n");
        assertRefused(
                Cli.run("pack", manifest, "-o", work.resolve("out"), "--key-id", "12345678"),
                "--key-id needs --sign-key");
        assertThat(work.resolve("out")).doesNotExist();
    }

    @Test
    void packSignsWithTheManifestsKeyAndSignGoesOnPastABadFile() throws IOException {
        Path manifest = Files.writeString(
                work.resolve("nfpm.yaml"),
                "name: a\nversion: 1\nrpm: {signature: {key_file: '" + TestData.file("signing/rsa.key") + "'}}");
        Path file = work.resolve("a.rpm");
        assertThat(withPassphrase("pack", manifest, "-o", file).lines()).containsExactly(file.toString());
        assertThat(Cli.run("verify", "--key", TestData.file("signing/rsa.asc"), file)
                        .status())
                .isZero();
        Path key = TestData.file("signing/ed25519.key");
        assertRefused(
                withPassphrase("sign", "--sign-key", key, file, Files.createDirectory(work.resolve("empty"))),
                "there is no package in");
        assertThat(withPassphrase("sign", "--sign-key", key, manifest, file).status())
                .isEqualTo(1);
        assertThat(Cli.run("verify", "--key", TestData.file("signing/ed25519.asc"), file)
                        .status())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "--arch=x86-64,is unknown",
        "--image-base=.,needs --image",
        "--delta,need --upstream",
        "--jobs=0,at least 1"
    })
    void invalidFlagOfBuildIsRefused(String flag, String cause) {
        assertRefused(
                Cli.run("build", "--repo", TestData.rpm("plain/hello.src"), "--out", work, "--dry-run", flag), cause);
    }
}
