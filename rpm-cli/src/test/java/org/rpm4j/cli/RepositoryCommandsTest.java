package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

class RepositoryCommandsTest {
    @TempDir
    Path folder;

    private Run run(Object... arguments) {
        return Cli.run(List.of(arguments), "--repo", "os=" + folder);
    }

    @BeforeEach
    void write() throws IOException {
        TestRepo.of(
                        "app; requires: lib",
                        "app.src; requires: lib",
                        "lib; requires: sh",
                        "lib.src; requires: sh",
                        "sh; requires: lib",
                        "bad; requires: gone",
                        "worse; requires: bad")
                .writeTo(folder);
    }

    @Test
    void queriesShareOneJsonShape() {
        assertThat(run("installdep", "app", "--format", "json").out())
                .startsWith("{\"roots\":[\"app-1-1.x86_64\"],\"packages\":[{\"nevra\":")
                .contains(
                        "{\"from\":\"app-1-1.x86_64\",\"to\":\"lib-1-1.x86_64\",\"kind\":\"install\",\"requirement\":\"lib\"}",
                        "\"cycles\":[[",
                        "\"counts\":{\"os\":3}");
        Run each = run("builddep", "--each", "app", "nope", "lib");
        assertThat(each.out()).hasLineCount(3);
        assertThat(each.status()).isEqualTo(1);
    }

    @Test
    void textOutputIsReadable() {
        assertThat(run("why", "app", "sh").lines())
                .containsExactly("app-1-1.x86_64", "  needs lib: lib-1-1.x86_64", "  needs sh: sh-1-1.x86_64");
        assertThat(run("check").lines())
                .containsExactly(
                        "nothing provides gone (2)",
                        "  bad-1-1.x86_64",
                        "  worse-1-1.x86_64 -> bad",
                        "Broken on x86_64: 2 of 7 packages");
        assertThat(run("cycles").out()).startsWith("Loop of 2: lib sh\n");
        assertThat(run("buildorder").out()).contains("Wave 1:", "lib-1-1.src: lib -> lib");
        assertThat(run("bedepend", "--binary", "--depth", "1", "sh").out())
                .endsWith("Total: 2 binary and 1 source; 3 from os\n");
        assertThat(run("selfbuild", "--source", "app").out()).contains("lib-1-1.src");
        assertThat(run("show", "app").out()).contains("subpackages : app-1-1.x86_64");
        assertThat(run("list", "l*").lines()).hasSize(2);
        assertThat(run("provides", "lib >= 1").lines()).containsExactly("lib-1-1.x86_64  os");
    }

    @Test
    void negativeResultIsStatusOneAndUsageErrorStatusTwo() {
        assertThat(run("show", "apq"))
                .isEqualTo(new Run(1, "", "rpm4j: no binary package is named \"apq\"; did you mean app?\n"));
        assertThat(List.of(run("installdep", "worse"), run("provides", "gone"), run("why", "sh", "app")))
                .extracting(Run::status)
                .containsOnly(1);
        assertThat(List.of(
                        run("installdep"),
                        run("list", "--priority", "other=1"),
                        run("list", "--key", TestData.file("keys")),
                        Cli.run("list")))
                .extracting(Run::status)
                .containsOnly(2);
    }

    @Test
    void everyGraphCommandTakesEveryFormat() {
        for (String format : List.of("tree", "dot", "make", "html", "names", "files")) {
            for (String question : List.of(
                    "installdep app",
                    "builddep app",
                    "selfbuild app",
                    "bedepend lib",
                    "why app sh",
                    "cycles",
                    "buildorder",
                    "list")) {
                assertThat(Cli.run(List.of(question.split(" ", -1)), "--repo", folder, "--format", format))
                        .as(question + " " + format)
                        .matches(run -> run.status() == 0 && run.out().contains("lib"));
            }
        }
        assertThat(run("buildorder", "--format", "files").lines())
                .containsExactlyInAnyOrder(folder + "/app-1-1.src.rpm", folder + "/lib-1-1.src.rpm");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "installdep app",
                "builddep app",
                "selfbuild app",
                "bedepend libc",
                "why app libc",
                "cycles",
                "check",
                "buildorder",
                "list",
                "show app",
                "provides libc",
                "advisories",
                "query",
                "verify --digests-only",
                "order",
                "sbom"
            })
    void jsonHasTwoSpellings(String call) {
        List<Object> words = new ArrayList<>(List.of(call.split(" ", -1)));
        if (call.matches("(query|verify|order|sbom|advisories).*")) words.add(TestData.file("packages/system"));
        if (!call.matches("(query|verify|order|sbom).*")) words.addAll(List.of("--repo", TestData.file("repo")));
        Run run = Cli.run(words, "--json");
        assertThat(run).isEqualTo(Cli.run(words, "--format", "json"));
        assertThat(run.err()).doesNotContain("Unknown option");
        if (!call.equals("advisories")) assertThat(run.out()).startsWith("{");
    }

    @Test
    void messageNamesTheFlagThatIsTheRemedy() {
        Path weak = TestData.rpm("signed/sha1");
        for (String format : List.of("text", "json")) {
            assertThat(Cli.run("verify", "--format", format, "--limit", "header-bytes=9", weak)
                            .out())
                    .contains("raise it with --limit header-bytes=N");
            assertThat(Cli.run("verify", "-v", "--format", format, "--key", TestData.file("keys"), weak)
                            .out())
                    .contains("--allow-weak")
                    .doesNotContain("VerifyPolicy");
        }
        assertThat(Cli.run("query", "--limit", "header-bytes=9", weak).err())
                .contains("raise it with --limit header-bytes=N");
    }

    @ParameterizedTest
    @CsvSource({
        "app; requires: extra, extra, needs extra",
        "app; recommends: extra, extra, recommends extra",
        "app, extra; supplements: app, is supplemented through app"
    })
    void whyTellsWeakDependenciesFromRequirements(String app, String extra, String relation, @TempDir Path directory)
            throws IOException {
        assertThat(Cli.run("why", "--weak", "--repo", TestRepo.of(app, extra).writeTo(directory), "app", "extra")
                        .lines())
                .containsExactly("app-1-1.x86_64", "  " + relation + ": extra-1-1.x86_64");
    }
}
