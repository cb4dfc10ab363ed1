package org.rpm4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.cli.common.Terminal;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;

/** Output does not depend on the locale or time zone, and a package cannot inject terminal commands. */
class SurroundingsTest {
    @TempDir
    Path work;

    @Test
    void localeAndZoneChangeNothing() throws IOException {
        Path repo = TestRepo.of("INIT; requires: libI", "libI", "INIT.src; requires: libI")
                .writeTo(work.resolve("repo"));
        Path rpm = TestData.rpm("signed/rsa2048");
        List<List<?>> calls = List.of(
                List.of("query", "--json", rpm),
                List.of("query", "--dump", "--scripts", "--qf", "%{license} %{SIZE:humansi} %{buildtime}\\n", rpm),
                List.of("verify", "--key", TestData.file("keys"), rpm),
                List.of("builddep", "--repo", repo, "--format", "json", "INIT"),
                List.of("selfbuild", "--repo", repo, "--format", "dot", "INIT"),
                List.of(
                        "build",
                        "--repo",
                        repo,
                        "--dry-run",
                        "--assume-available",
                        "--out",
                        work.resolve("out"),
                        "--format",
                        "json"));
        for (List<?> call : calls) {
            Run expected = Cli.run(call);
            assertThat(expected.status()).as(expected.err()).isZero();
            for (String language : List.of("tr", "fa")) {
                List<Object> command =
                        Run.java("-XX:TieredStopAtLevel=1", "-Duser.language=" + language, Main.class.getName());
                command.addAll(call);
                assertThat(Run.of(Map.of("LC_ALL", "C", "TZ", "Pacific/Chatham"), command))
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void controlCharactersDoNotReachATerminal() throws IOException {
        String evil = "x\u001b]0;title\u0007\u009b2J\b";
        Path rpm = Files.write(
                work.resolve("a.rpm"),
                TestPackage.named("a" + evil)
                        .requires("b" + evil)
                        .files(TestFile.regular("/f", ""))
                        .bytes());
        List<List<String>> calls = List.of(
                List.of("query", "-i", "-R", rpm.toString()),
                List.of("query", "--json", rpm.toString()),
                List.of("order", rpm.toString()),
                List.of("list", "--repo", work.toString()),
                List.of("check", "--repo", work.toString()));
        for (List<String> call : calls) {
            ByteArrayOutputStream screen = new ByteArrayOutputStream();
            Main.run(new Terminal(screen, true, screen, false), call.toArray(String[]::new));
            assertThat(screen.toString(UTF_8))
                    .as(call.get(0))
                    .contains("title")
                    .doesNotContain("\u001b]", "\u0007", "\u009b", "\b");
        }
    }
}
