package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.input.Limits;
import org.rpm4j.repo.internal.dnf.OptionTable;
import org.rpm4j.repo.internal.model.ModuleState;
import org.rpm4j.repo.internal.model.RepositoryData;
import org.rpm4j.repo.internal.modules.ModuleSet;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

/**
 * Each choice that is expected here is the one that dnf 4.14 made from the same files or, for dnf5's options, the one
 * in dnf5.conf(5).
 */
class DnfConfigTest {
    @TempDir
    Path root;

    /** Writes files below etc, given as alternating names and contents. $one and $two are the URLs of a-1 and a-2. */
    private DnfConfig system(String... files) throws IOException {
        for (int i = 0; i < files.length; i += 2) {
            Path file = root.resolve(files[i].endsWith(".repo") ? "etc/yum.repos.d" : "etc/dnf")
                    .resolve(files[i]);
            Files.createDirectories(file.getParent());
            Files.writeString(file, files[i + 1]);
        }
        return DnfConfig.ofSystem(root)
                .arch("x86_64")
                .variable(
                        "one",
                        TestRepo.of("a-1").writeTo(root.resolve("one")).toUri().toString())
                .variable(
                        "two",
                        TestRepo.of("a-2").writeTo(root.resolve("two")).toUri().toString());
    }

    private static String chosen(List<Repository> repositories, String request) throws IOException {
        return Resolver.of(repositories).install(request).packages().stream()
                .map(pkg -> pkg.toString().replace("-1.x86_64", ""))
                .sorted()
                .collect(Collectors.joining(" "));
    }

    private List<Repository> open(TestRepo... repos) throws IOException {
        List<Repository> opened = new ArrayList<>();
        for (TestRepo repo : repos) opened.add(Repository.open(repo.writeTo(root.resolve("r" + opened.size()))));
        return opened;
    }

    @Test
    void indentedSectionIsNoPartOfTheValueBeforeIt() throws IOException {
        assertThat(chosen(
                        system("a.repo", "[a]\nbaseurl=$one\nname=x\n [b]\nbaseurl=$two\nenabled=0\n")
                                .load(),
                        "a"))
                .isEqualTo("a-1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# note"})
    void indentedOptionAfterAGapInvalidatesItsFile(String gap) throws IOException {
        DnfConfig config =
                system("a.repo", "[a]\nbaseurl=$one", "b.repo", "[b]\nbaseurl=$two\nname=x\n" + gap + "\n enabled=0\n");
        assertThat(chosen(config.load(), "a")).isEqualTo("a-1");
        assertThat(config.warnings()).singleElement().asString().contains("b.repo at line 5", "indented");
    }

    @Test
    void malformedValueSkipsTheOptionButNotTheRepository() throws IOException {
        DnfConfig config = system(
                "dnf.conf",
                "[main]\nbest=maybe",
                "a.repo",
                "[a]\nbaseurl=$one\nenabled=1 # yes\npriority=5 # first\nmirrorlist=None\n[b]\nbaseurl=$two\npriority=+100\ncost=low");
        assertThat(config.load()).extracting(Repository::priority).containsExactly(5, 100);
        assertThat(config.warnings()).hasSize(3).allMatch(line -> line.endsWith("the option is ignored"));
    }

    /** dnf drops a malformed value, and rpm4j deliberately keeps the check. */
    @ParameterizedTest
    @CsvSource({"gpgcheck=1, gpgcheck=", "gpgcheck=1, gpgcheck=None", "gpgcheck=0, gpgcheck=1 # on"})
    void typoNeverDisablesSignatureChecks(String main, String own) throws IOException {
        Downloads downloads = Downloads.of(system("dnf.conf", "[main]\n" + main, "a.repo", "[a]\nbaseurl=$one\n" + own)
                .load()
                .get(0)
                .packages());
        assertThatThrownBy(() -> downloads.saveTo(root.resolve("out")))
                .hasMessageContaining("a signature is required, but no gpgkey");
    }

    @Test
    void mainCanDisableRepositories() throws IOException {
        assertThat(chosen(
                        system(
                                        "dnf.conf",
                                        "[main]\nenabled=0",
                                        "a.repo",
                                        "[a]\nbaseurl=$one\nenabled=1\n[b]\nbaseurl=$two")
                                .load(),
                        "a"))
                .isEqualTo("a-1");
    }

    @ParameterizedTest
    @CsvSource({".b.repo, b", "a-b.repo, a"})
    void hiddenFilesDoNotCountAndTheShorterNameComesFirst(String file, String id) throws IOException {
        assertThat(chosen(
                        system("a.repo", "[a]\nbaseurl=$one", file, "[" + id + "]\nbaseurl=$two")
                                .load(),
                        "a"))
                .isEqualTo("a-1");
    }

    @ParameterizedTest
    @CsvSource({"main, a-1", "b, a-2", "all, a-2"})
    void excludesCanBeDisabled(String which, String expected) throws IOException {
        String main = "[main]\nexclude=a-1\ndisable_excludes=" + which;
        assertThat(chosen(
                        system("dnf.conf", main, "a.repo", "[a]\nbaseurl=$one\n[b]\nbaseurl=$two\nexclude=a")
                                .load(),
                        "a"))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mirrorlist", "metalink"})
    void unreachableMirrorListFallsBackToBaseurl(String option) throws IOException {
        assertThat(chosen(
                        system("a.repo", "[a]\nbaseurl=$one\n" + option + "=${one}none")
                                .load(),
                        "a"))
                .isEqualTo("a-1");
    }

    @Test
    void unsetReleaseverIsNotSkippedAsUnavailable() throws IOException {
        DnfConfig config = system("a.repo", "[a]\nbaseurl=$one\n[b]\nbaseurl=$two$releasever\nskip_if_unavailable=1");
        assertThatThrownBy(config::load).hasMessageContaining("[b]: its URL needs $releasever");
    }

    @Test
    void newestBuildDecidesWhichPackagesAreDemodularized() throws IOException {
        String plain = TestRepo.stream("m:1", true, "", "a-1");
        String released = TestRepo.stream("m:1", false, "", "b-1") + "  demodularized: {rpms: [a]}\n";
        UnaryOperator<String> newer = yaml -> yaml.replace("  version: 1\n", "  version: 10\n");
        assertThat(chosen(open(TestRepo.of("a-1", "a-3").with("modules", plain + newer.apply(released))), "a"))
                .isEqualTo("a-3");
        assertThat(chosen(open(TestRepo.of("a-1", "a-3").with("modules", newer.apply(plain) + released)), "a"))
                .isEqualTo("a-1");
    }

    @Test
    void binaryOfAnActiveStreamHidesOtherSourcesOfItsName() throws IOException {
        RepositoryData data = open(TestRepo.of("a-1", "a-3.src", "b.src")
                        .with("modules", TestRepo.stream("m:1", true, "", "a-1")))
                .get(0)
                .data;
        assertThat(new ModuleSet(List.of(data), ModuleState.NONE, Map.of(), Limits.defaults())
                        .hidden()
                        .keySet())
                .hasToString("[a-3-1.src]");
    }

    @ParameterizedTest
    @CsvSource({"201901010000, 202001010000, a-2", "202001010000, 201901010000, a-1", "0, 0, a-3"})
    void newerDefaultWinsAndEquallyNewOnesCancel(String first, String second, String expected) throws IOException {
        String streams = TestRepo.stream("m:1", false, "", "a-1") + TestRepo.stream("m:2", false, "", "a-2");
        String defaults = "---\ndocument: modulemd-defaults\nversion: 1\ndata: {module: m, stream: ";
        assertThat(chosen(
                        open(
                                TestRepo.of("a-1", "a-2", "a-3")
                                        .with("modules", streams + defaults + "1, modified: " + first + "}\n"),
                                TestRepo.of("b").with("modules", defaults + "2, modified: " + second + "}\n")),
                        "a"))
                .isEqualTo(expected);
    }

    @Test
    void laterRepositoryOverridesAGroupsPackage() throws IOException {
        UnaryOperator<String> group =
                members -> "<comps><group><id>g</id><packagelist>" + members + "</packagelist></group></comps>";
        assertThat(chosen(
                        open(
                                TestRepo.of("a", "b", "c")
                                        .with(
                                                "group",
                                                group.apply(
                                                        "<packagereq type='mandatory'>a</packagereq><packagereq type='optional'>b</packagereq><packagereq>c</packagereq>")),
                                TestRepo.of("d")
                                        .with(
                                                "group",
                                                group.apply(
                                                        "<packagereq type='optional'>a</packagereq><packagereq type='default'>b</packagereq>"))),
                        "@g"))
                .isEqualTo("b-1 c-1");
    }

    @Test
    void overridesAndDropInsOfDnf5ApplyInOrderOfName() throws IOException {
        Path distribution = Files.createDirectories(root.resolve("usr/share/dnf5/repos.override.d"));
        Path user = Files.createDirectories(root.resolve("etc/dnf/repos.override.d"));
        Files.writeString(distribution.resolve("10.repo"), "[*]\nenabled=0\n");
        Files.writeString(distribution.resolve("30.repo"), "[b]\nenabled=1\n");
        Files.writeString(user.resolve("20.repo"), "[a*]\nenabled=1\n[new]\nbaseurl=$two\n");
        Files.writeString(user.resolve("30.repo"), "");
        DnfConfig config = system(
                "a.repo",
                "[a]\nbaseurl=$one\n[b]\nbaseurl=$two",
                "libdnf5.conf.d/1.conf",
                "[main]\ninstall_weak_deps=1",
                "dnf.conf",
                "[main]\ninstall_weak_deps=0");
        assertThat(chosen(config.load(), "a")).isEqualTo("a-1");
        assertThat(config.installsWeakDependencies()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "'', pkg_gpgcheck=1, true",
        "pkg_gpgcheck=1, '', true",
        "gpgcheck=1, pkg_gpgcheck=0, false",
        "pkg_gpgcheck=1, gpgcheck=0, false",
        "'', pkg_gpgcheck=yse, true"
    })
    void pkgGpgcheckIsAnotherNameForGpgcheck(String main, String own, boolean checked) throws IOException {
        Repository loaded = system("dnf.conf", "[main]\n" + main, "a.repo", "[a]\nbaseurl=$one\n" + own)
                .load()
                .get(0);
        assertThat(loaded.packages().get(0).data.origin().keys().isPresent()).isEqualTo(checked);
    }

    @ParameterizedTest
    @CsvSource({
        "gpgcheck_policy=full, gpgcheck=1",
        "sslverifystatus=1, skip_if_unavailable=1",
        "'', gpgkey_dns_verification=1"
    })
    void repositoryIsNotUsedWithoutTheChecksThatItAsksFor(String main, String own) throws IOException {
        assertThatThrownBy(system("dnf.conf", "[main]\n" + main, "a.repo", "[a]\nbaseurl=$one\n" + own)::load)
                .isInstanceOf(IOException.class);
    }

    @Test
    void unsupportedAndUnknownOptionsAreNamed() throws IOException {
        DnfConfig config = system(
                "dnf.conf",
                "[main]\nthrottle=1M\nstrict=True\nkeepcache=1",
                "a.repo",
                "[a]\nbaseurl=$one\ngpgchek=1\n[off]\nenabled=0\nx=1");
        config.load();
        assertThat(config.warnings())
                .hasSize(2)
                .asString()
                .contains("throttle is not supported", "did you mean gpgcheck");
    }

    @Test
    void manualListsTheOptionsOfTheTable() throws IOException {
        List<String> rows = Files.readAllLines(TestData.root().resolve("docs/dnf.md"));
        assertThat(optionsIn(rows, "Location|Package selection|Transactions|Signatures|Access"))
                .containsExactlyInAnyOrderElementsOf(OptionTable.HONOURED);
        assertThat(optionsIn(rows, "Ignored with a warning"))
                .containsExactlyInAnyOrderElementsOf(OptionTable.UNSUPPORTED.keySet());
        assertThat(optionsIn(rows, "Refused")).containsExactlyInAnyOrderElementsOf(OptionTable.REFUSED);
    }

    private static List<String> optionsIn(List<String> rows, String subjects) {
        return rows.stream()
                .filter(row -> row.matches("\\| (" + subjects + ") \\|.*"))
                .flatMap(row -> Pattern.compile("`(\\w+)`").matcher(row).results())
                .map(match -> match.group(1))
                .toList();
    }
}
