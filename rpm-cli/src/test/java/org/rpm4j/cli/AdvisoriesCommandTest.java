package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.write.RpmBuilder;

class AdvisoriesCommandTest {
    private static final String UPDATES = """
            <updates><update type="security"><id>FIX-%1$s</id><pkglist><collection>
            <package name="tool" epoch="0" version="2" release="1" arch="%1$s"/>
            </collection></pkglist></update></updates>
            """;

    @Test
    void repositoryOfAnotherArchitectureGetsAWarning(@TempDir Path work) throws IOException {
        Path repository = TestRepo.of("tool-2.x86_64")
                .with("updateinfo", UPDATES.formatted("x86_64"))
                .writeTo(work.resolve("r"));
        Path rpm = RpmBuilder.of("tool", "1", "1").arch("aarch64").writeTo(work.resolve("tool.rpm"));
        assertThat(Cli.run("advisories", "--repo", repository, rpm).err())
                .contains("no advisory lists a package for aarch64");
    }

    @Test
    void imageIsCheckedByItsPackages(@TempDir Path work) throws IOException {
        String updates = UPDATES.formatted("noarch").replace("tool", "hello").replace("epoch=\"0", "epoch=\"2");
        Run run = Cli.run(
                "advisories",
                "--installed",
                TestData.file("images/oci.tar"),
                "--json",
                "--repo",
                TestRepo.of("hello").with("updateinfo", updates).writeTo(work));
        assertThat(run.lines()).singleElement().asString().contains("hello-2:1.0~rc1-3.noarch", "hello-2:2-1.noarch");
        assertThat(run.status()).isOne();
    }

    @Test
    void repositoriesAreThoseOfThePackagesArchitecture(@TempDir Path work) throws IOException {
        Path config = Files.writeString(work.resolve("os.repo"), "[os]\nbaseurl=" + work.toUri() + "$basearch\n");
        for (String arch : List.of("aarch64", "x86_64")) {
            TestRepo.of("tool-2." + arch)
                    .with("updateinfo", UPDATES.formatted(arch))
                    .writeTo(work.resolve(arch));
            Path rpm = work.resolve(arch + ".rpm");
            RpmBuilder.of("tool", "1", "1").arch(arch).writeTo(rpm);
            Run run = Cli.run("advisories", "--repo", config, rpm);
            assertThat(run.out()).as(run.err()).startsWith("FIX-" + arch);
            assertThat(run.status()).isOne();
        }
    }

    @Test
    void skippedRepositoryNeverGivesStatusZero(@TempDir Path work) throws IOException {
        TestRepo.of("tool-2").with("updateinfo", UPDATES.formatted("x86_64")).writeTo(work.resolve("os"));
        Path config = Files.writeString(
                work.resolve("os.repo"),
                "[os]\nbaseurl=%1$sos\n[updates]\nbaseurl=%1$sgone\nskip_if_unavailable=1\n".formatted(work.toUri()));
        Path rpm = RpmBuilder.of("tool", "2", "1").arch("x86_64").writeTo(work.resolve("tool.rpm"));
        assertThat(Cli.run("advisories", "--repo", config, "--disablerepo", "updates", rpm))
                .isEqualTo(new Run(0, "", ""));
        Run run = Cli.run("advisories", "--repo", config, rpm);
        assertThat(run.err()).contains("updates is skipped");
        assertThat(run.status()).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "--type=bugfix, 0, 0",
        "--severity=important, 1, 1",
        "--advisory=demo-*, 1, 1",
        "--ignore=DEMO-2026:1, 0, 0",
        "--fail-on=critical, 1, 0",
        "--fail-on=moderate, 1, 1",
        "--cve=CVE-1999-0001, 0, 0"
    })
    void filtersChooseTheListAndTheThresholdTheStatus(String option, int listed, int status) {
        Run run = Cli.run(
                "advisories",
                "--installed",
                TestData.file("images/oci.tar"),
                "--repo",
                TestData.file("repo/updateinfo.xml"),
                option);
        assertThat(run.out().lines()).hasSize(listed);
        assertThat(run.status()).isEqualTo(status);
    }

    @Test
    void ignoringHidesOnlyWhatItNames(@TempDir Path work) throws IOException {
        Path updates = Files.writeString(
                work.resolve("updateinfo.xml"),
                UPDATES.formatted("noarch")
                        .replace(
                                "<pkglist>",
                                "<description>Also CVE-2020-2000</description><references><reference type='bugzilla' id='1' title='CVE-2020-1000'/></references><pkglist>"));
        List<Object> check = List.of(
                "advisories", "--repo", updates, RpmBuilder.of("tool", "1", "1").writeTo(work));
        assertThat(Cli.run(check, "--ignore=CVE-2020-1000").status()).isOne();
        Path list = Files.writeString(work.resolve("ignore"), "CVE-2020-1000 # accepted\nCVE-2020-2000\n");
        assertThat(Cli.run(check, "--ignore-file", list).status()).isZero();
        Files.writeString(list, "\nCVE-2020-1000 affects 2.x * only\n");
        assertThat(Cli.run(check, "--ignore-file", list).err()).contains("line 2", "one id or CVE");
    }

    @Test
    void everyRevisionOfAnAdvisoryCounts(@TempDir Path work) throws IOException {
        List<Object> check = new ArrayList<>(
                List.of("advisories", RpmBuilder.of("tool", "1", "1").writeTo(work)));
        for (String severity : List.of("Low", "Critical", "Low"))
            check.add("--repo="
                    + Files.writeString(
                            Files.createTempDirectory(work, "r").resolve("updateinfo.xml"),
                            UPDATES.formatted("noarch")
                                    .replace("<pkglist>", "<severity>" + severity + "</severity><pkglist>")));
        Run run = Cli.run(check, "--fail-on=critical");
        assertThat(run.lines()).hasSize(2);
        assertThat(run.status()).isOne();
    }
}
