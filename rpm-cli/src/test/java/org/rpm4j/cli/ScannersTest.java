package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.RpmBuilder;

/** Gives SBOMs to the programs that consume them, offline. */
class ScannersTest {
    @TempDir
    Path work;

    private Path sbom(String id, String format) throws IOException {
        Run run = Cli.run(
                "sbom", "--installed", TestData.file("images/oci.tar"), "--distro", id + ":9.4", "--format", format);
        assertThat(run.status()).as(run.err()).isZero();
        return Files.writeString(work.resolve("sbom.json"), run.out());
    }

    @ParameterizedTest
    @CsvSource({
        "rhel, redhat, cyclonedx",
        "almalinux, alma, spdx",
        "ol, oracle, cyclonedx",
        "amzn, amazon, spdx",
        "sle-micro, slem, cyclonedx",
        "opensuse-leap, opensuse-leap, spdx",
        "mariner, cbl-mariner, cyclonedx",
        "azurelinux, azurelinux, spdx",
        "photon, photon, cyclonedx"
    })
    void trivyFindsTheDistributionSourceAndLayer(String id, String family, String format) throws IOException {
        Run run = trivy(sbom(id, format));
        assertThat(run.out())
                .as(run.err())
                .contains(
                        "\"Family\": \"" + family + '"',
                        "\"SrcName\": \"hello\"",
                        "\"Epoch\": 2",
                        "\"DiffID\": \"sha256:");
    }

    @Test
    void syftFindsTheDistributionAndTheSource() throws IOException {
        Run run = Run.of(
                Map.of("SYFT_CHECK_FOR_APP_UPDATE", "false"),
                List.of(TestData.program("syft"), "convert", sbom("rhel", "cyclonedx"), "-q", "-o", "json"));
        assertThat(run.out())
                .as(run.err())
                .contains("\"id\":\"rhel\"", "\"versionID\":\"9.4\"", "\"sourceRpm\":\"hello-");
    }

    @Test
    void spdxMatchesItsSchema() throws IOException {
        try (InputStream schema = ScannersTest.class.getResourceAsStream("/resources/spdx-schema-v2.3.json")) {
            Files.copy(schema, work.resolve("schema.json"));
        }
        Run run = Run.of(TestData.program("jsonschema"), "-i", sbom("rhel", "spdx"), work.resolve("schema.json"));
        assertThat(run.status()).as(run.err()).isZero();
    }

    @Test
    void sameInputAndTimeGiveTheSameBytes() {
        Function<String, String> at =
                time -> Cli.run("sbom", "--installed", TestData.file("images/oci.tar"), "--time", time)
                        .out();
        assertThat(at.apply("2030-01-31")).contains("2030-01-31T00:00:00Z").isEqualTo(at.apply("2030-01-31"));
        assertThat(at.apply("2030-01-31").lines().filter(line -> line.contains("serialNumber")))
                .singleElement()
                .matches(line -> !at.apply("2031-01-31").contains(line));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cyclonedx", "spdx"})
    void trivyKeepsBothOfAMultilibPair(String format) throws IOException {
        List<Path> pair = List.of(
                RpmBuilder.of("lib", "1", "1").arch("i686").writeTo(work),
                RpmBuilder.of("lib", "1", "1").arch("x86_64").writeTo(work));
        Path sbom = Files.writeString(
                work.resolve("sbom.json"),
                Cli.run("sbom", "--distro=rhel:9.4", "--format", format, pair).out());
        assertThat(trivy(sbom).out()).contains("\"Arch\": \"i686\"", "\"Arch\": \"x86_64\"");
    }

    private Run trivy(Path sbom) throws IOException {
        return Run.of(
                TestData.program("trivy"),
                "sbom",
                sbom,
                "-q",
                "--offline-scan",
                "--skip-db-update",
                "--skip-version-check",
                "--disable-telemetry",
                "--cache-backend",
                "memory",
                "--cache-dir",
                work,
                "--scanners",
                "license",
                "--list-all-pkgs",
                "-f",
                "json");
    }
}
