package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmFile;
import org.rpm4j.header.Tag;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;

class AdvisoriesTest {
    @TempDir
    Path work;

    private static String update(String id, String module, String version, String release, String arch) {
        return "<update><id>" + id + "</id><pkglist><collection>" + module + "<package name='n' version='" + version
                + "' release='" + release + "' arch='" + arch + "'/></collection></pkglist></update>";
    }

    private static List<String> ids(Advisories advisories, TestPackage... installed) throws IOException {
        List<RpmFile> read = new ArrayList<>();
        for (TestPackage each : installed) read.add(RpmFile.wrap(ByteBuffer.wrap(each.bytes())));
        return advisories.applyingTo(read).stream()
                .map(match -> match.advisory().id())
                .toList();
    }

    @Test
    void fixAppliesToItsArchitectureAndStreamAlsoFromACatalog() throws IOException {
        Repository repository = Repository.open(TestRepo.of("n")
                .with(
                        "updateinfo",
                        "<updates>" + update("newer", "", "2", "1", "noarch") + update("equal", "", "1", "1", "noarch")
                                + update("arch", "", "2", "1", "x86_64")
                                + update("own", "<module name='n' stream='1'/>", "1.1", "1", "noarch")
                                + update("other", "<module name='n' stream='2'/>", "2", "1", "noarch") + "</updates>")
                .writeTo(work.resolve("r")));
        Catalog.at(work.resolve("c")).change(editor -> editor.put("r", List.of(repository)));
        for (List<Repository> repos :
                List.of(List.of(repository), Catalog.at(work.resolve("c")).repositories())) {
            assertThat(ids(Advisories.of(repos), TestPackage.named("n"))).containsExactly("arch", "newer");
            assertThat(ids(
                            Advisories.of(repos),
                            TestPackage.named("n")
                                    .header(header -> header.string(Tag.MODULARITY_LABEL.number(), "n:1:1:c"))))
                    .containsExactly("own");
        }
    }

    @Test
    void repositoryWithoutAdvisoriesIsNotReportedAsUpToDate() {
        assertThatThrownBy(() ->
                        Advisories.of(List.of(Repository.open(TestRepo.of("n").writeTo(work)))))
                .hasMessageContaining("no advisories");
    }

    @Test
    void emptyAdvisoryFileIsAnError() throws IOException {
        Path file = Files.writeString(work.resolve("updateinfo.xml"), "<updates/>");
        assertThatThrownBy(() -> Advisories.read(file))
                .isInstanceOf(RpmFormatException.class)
                .hasMessageContaining("updateinfo.xml: there are no advisories");
        assertThatIllegalArgumentException().isThrownBy(() -> Advisories.of(List.of()));
    }

    @Test
    void streamAndContextComeFromTheMetadataAndTheSystem() throws IOException {
        String builds = TestRepo.stream("n:1", false, "", "n-1")
                + TestRepo.stream("n:2", false, "", "n-2")
                + TestRepo.stream("n:1", false, "perl: [other]", "n-4").replace("c0ffee", "elsewhere");
        Repository repository = Repository.open(TestRepo.of("n")
                .with("modules", builds)
                .with(
                        "updateinfo",
                        "<updates>"
                                + update("own", "<module name='n' stream='1' context='c0ffee'/>", "3", "1", "noarch")
                                + update(
                                        "context",
                                        "<module name='n' stream='1' context='elsewhere'/>",
                                        "4",
                                        "1",
                                        "noarch")
                                + update("unlabelled", "", "2", "1", "x86_64") + "</updates>")
                .writeTo(work));
        Advisories advisories = Advisories.of(List.of(repository));
        assertThat(ids(
                        advisories.withTarget(
                                TargetSystem.builder().enableStream("n", "1").build()),
                        TestPackage.named("n")))
                .containsExactly("own");
        assertThat(ids(
                        advisories.withTarget(
                                TargetSystem.builder().enableStream("n", "2").build()),
                        TestPackage.named("n")))
                .containsExactly("unlabelled");
    }

    @Test
    void absentAndImpossibleFieldsAreEmpty() throws IOException {
        Path file = Files.writeString(work.resolve("updateinfo.xml"), """
        <updates><update><id>A</id><title>T</title><severity>None</severity><issued date="2024-13-45"/>
        <references><reference id="CVE-2024-1000" href="https://example.org/1"/>
        <reference id="2" href="https://example.org/2"/></references></update></updates>
        """);
        Advisory advisory = Advisories.read(file).all().get(0);
        assertThat(advisory.title()).contains("T");
        assertThat(advisory.description()).isEmpty();
        assertThat(advisory.severity()).isEmpty();
        assertThat(advisory.issued()).isEmpty();
        assertThat(advisory.cves()).containsExactly("CVE-2024-1000");
        assertThat(advisory.references()).containsExactly("CVE-2024-1000", "https://example.org/2");
    }

    @Test
    void everyGeneratorsFileIsRead() throws IOException {
        try (Stream<Path> files = Files.list(TestData.corpus("../updateinfo"))) {
            for (Path file : files.toList()) {
                int updates = Run.of("xz", "-dc", file).out().split("<update[ >]", -1).length - 1;
                assertThat(Advisories.read(file).all())
                        .hasSize(updates)
                        .anyMatch(advisory -> !advisory.packages().isEmpty()
                                && advisory.issued().isPresent());
            }
        }
    }

    @Test
    void plainFixAppliesOnceTheSystemHasLeftTheModule() throws IOException {
        Advisories advisories = Advisories.of(List.of(Repository.open(TestRepo.of("n")
                .with("modules", TestRepo.stream("n:1", false, "", "n-1"))
                .with("updateinfo", "<updates>" + update("plain", "", "5", "1", "noarch") + "</updates>")
                .writeTo(work))));
        TestPackage modular =
                TestPackage.named("n").header(header -> header.string(Tag.MODULARITY_LABEL.number(), "n:1:1:c0ffee"));
        Path root = work.resolve("root");
        Files.writeString(
                Files.createDirectories(root.resolve("etc")).resolve("os-release"), "PLATFORM_ID=platform:el8\n");
        assertThat(ids(
                        advisories.withTarget(
                                TargetSystem.builder().enableStream("n", "1").build()),
                        modular))
                .isEmpty();
        assertThat(ids(
                        advisories.withTarget(
                                TargetSystem.builder().disableModule("n").build()),
                        modular))
                .containsExactly("plain");
        assertThat(ids(
                        advisories.withTarget(TargetSystem.builder()
                                .configuration(SystemReader.of(root))
                                .build()),
                        modular))
                .containsExactly("plain");
    }
}
