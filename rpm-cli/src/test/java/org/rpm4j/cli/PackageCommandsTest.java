package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.RpmFile;
import org.rpm4j.payload.Payload;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class PackageCommandsTest {
    @ParameterizedTest
    @CsvSource({"1.0,1.00,0", "1:1,2,11", "1~a,1,12", "1:,1,2"})
    void vercmpExitsAsRpmdevVercmpDoes(String a, String b, int status) {
        assertThat(Cli.run("vercmp", a, b).status()).isEqualTo(status);
    }

    @Test
    void verifyExitsZeroOnlyForVerifiedAndIntact() {
        Path keys = TestData.file("keys");
        assertThat(Cli.run("verify", "--key", keys, TestData.rpm("signed/rsa2048"))
                        .status())
                .isZero();
        assertThat(Cli.run("verify", "--key", keys, "--allow-weak", TestData.file("packages/signed"))
                        .status())
                .isZero();
        assertThat(Cli.run("verify", "--digests-only", TestData.file("packages"))
                        .status())
                .isZero();
        Run unsigned = Cli.run("verify", "--json", "--key", keys, TestData.rpm("plain/hello"));
        assertThat(unsigned.status()).isEqualTo(1);
        assertThat(unsigned.out()).contains("\"status\":\"unsigned\",\"signer\":null");
        assertThat(Cli.run("verify", "--key", TestData.file("README.md"), TestData.rpm("plain/hello"))
                        .status())
                .isEqualTo(2);
    }

    @Test
    void orderListsUnmetRequirementsAndSucceeds() {
        Run run = Cli.run("order", TestData.file("packages/system"));
        assertThat(run.lines()).containsExactly("shell-1-1.noarch", "libc-1-1.noarch", "app-1-1.noarch");
        assertThat(run.err()).contains("missing-library");
        assertThat(run.status()).isZero();
    }

    @Test
    void usageErrorGetsOneLineAndStatusTwo() {
        for (Run run :
                List.of(Cli.run(), Cli.run("nope"), Cli.run("query"), Cli.run("query", "--qf", "%{NOPE}", "a.rpm"))) {
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.err()).hasLineCount(1);
        }
    }

    @Test
    void extractWithAKeyUnpacksOnlyWhatIsVerified(@TempDir Path folder) {
        assertThat(Cli.run("extract", "-C", folder, "--key", TestData.file("keys"), TestData.rpm("plain/hello"))
                        .err())
                .contains("unsigned");
        assertThat(folder).isEmptyDirectory();
        Run run = Cli.run("extract", "-C", folder, "--key", TestData.file("keys"), TestData.rpm("signed/ed25519"));
        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("setuid");
        assertThat(folder.resolve("etc/hello.conf")).hasContent("greeting=hello");
    }

    @Test
    void cpioWritesWhatRpm2cpioWrites() throws IOException {
        Path file = TestData.rpm("payloads/xz");
        assertThat(Cli.run("cpio", file).out())
                .isEqualTo(Run.of("rpm2cpio", file).out());
    }

    @Test
    void cpioIsRpm2cpiosForRealPackagesAndTheyFitOneRoot(@TempDir Path root) throws IOException {
        Path base = TestData.corpus("rhel8-base");
        for (Path file : TestData.packagesBelow(base)) {
            if (Files.size(file) > 300_000) continue;
            ByteArrayOutputStream ours = new ByteArrayOutputStream();
            try (RpmFile rpm = RpmFile.open(file);
                    Payload payload = rpm.payload()) {
                payload.writeCpio(ours);
            }
            assertThat(Run.text(ours.toByteArray())
                            .equals(Run.of("rpm2cpio", file).out()))
                    .as("%s", file)
                    .isTrue();
        }
        assertThat(Cli.run("extract", "-C", root, base).status()).isZero();
        assertThat(root.resolve("sbin")).isSymbolicLink();
    }

    @Test
    void packagesThatAreExtractedTogetherTakeTheirPlacesInOrder(@TempDir Path work) throws IOException {
        Path root = work.resolve("root");
        List<Object> call = new ArrayList<>(List.of("extract", "-C", root));
        for (int i = 0; i < 40; i++) {
            TestPackage rpm = TestPackage.named("p" + i)
                    .files(
                            TestFile.regular("/last", "p" + i),
                            TestFile.regular("/own/" + i, "x".repeat(i % 7 == 0 ? 2_000_000 : 1)));
            if (i % 13 == 0) rpm.archive(archive -> Arrays.copyOf(archive, 150));
            call.add(rpm.writeTo(work));
        }
        Run run = Cli.run(call.toArray());
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err().lines())
                .hasSize(4)
                .extracting(line -> line.replaceFirst(".*/(p\\d+)-.*", "$1"))
                .containsExactly("p0", "p13", "p26", "p39");
        assertThat(root.resolve("last")).hasContent("p38");
        assertThat(root.toFile().list()).containsExactlyInAnyOrder("last", "own");
        assertThat(root.resolve("own").toFile().list()).hasSize(36);
    }
}
