package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.query.QueryFormat;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestServer;

/** Tests arguments in the forms that users type or paste. */
class ArgumentsTest {
    private static final Path SIGNED = TestData.rpm("signed/rsa2048");
    private static final Path KEYS = TestData.file("keys");

    @TempDir
    Path folder;

    @Test
    void emptyStringIsNeverTheCurrentDirectory() {
        for (List<?> call : List.of(
                List.of("verify", "--key", "", SIGNED),
                List.of("query", ""),
                List.of("extract", "-C", "", SIGNED),
                List.of("cpio", ""),
                List.of("list", "--repo", ""),
                List.of("list", "--repo", "name="),
                List.of("list", "--catalog", ""),
                List.of("verify", "--key", KEYS, "--detached", "", SIGNED),
                List.of("build", "--repo", SIGNED, "--out", "", "--dry-run"))) {
            Run run = Cli.run(call);
            assertThat(run.status()).as("%s", call).isEqualTo(2);
            assertThat(run.err()).hasLineCount(1).contains("empty");
        }
    }

    @Test
    void urlsWorkAsTheyArePasted() throws IOException {
        String name = "a b-1^git|x[1]é%.rpm";
        try (TestServer server = new TestServer(exchange -> {
            String path = exchange.getRequestURI().getPath();
            byte[] body = Files.readAllBytes(path.equals("/" + name) ? SIGNED : KEYS.resolve(path.substring(1)));
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        })) {
            Run run = Cli.run("verify", "--key", server.uri("rsa2048.asc"), server.uri("") + name, SIGNED.toUri());
            assertThat(run.err()).isEmpty();
            assertThat(run.status()).isZero();
            assertThat(Cli.run("extract", "-C", server.uri("x"), SIGNED).err()).contains("is a URL");
        }
    }

    @Test
    void oneBadArgumentGetsOneLineAndTheRestGoOn() {
        for (Object bad : List.of(folder, "http://[bad/a.rpm", "ftp://localhost/a.rpm")) {
            for (List<?> command : List.of(List.of("query"), List.of("verify", "--key", KEYS))) {
                Run run = Cli.run(command, bad, SIGNED);
                assertThat(run.status()).isEqualTo(1);
                assertThat(run.out()).hasLineCount(1);
                assertThat(run.err()).hasLineCount(1);
            }
        }
    }

    @Test
    void rpmsOwnSpellingWorks() {
        assertThat(Cli.run("-qpi", SIGNED)).isEqualTo(Cli.run("query", "-i", SIGNED));
        assertThat(Cli.run("-p", SIGNED, "--query", "-lv")).isEqualTo(Cli.run("query", "-l", "-v", SIGNED));
        assertThat(Cli.run("-Kv", "--key", KEYS, SIGNED)).isEqualTo(Cli.run("verify", "-v", "--key", KEYS, SIGNED));
        assertThat(Cli.run("-K", "--nosignature", SIGNED).out()).contains("intact");
        assertThat(Cli.run("--querytags").lines())
                .contains("NAME", "FILECLASS")
                .allSatisfy(name -> QueryFormat.parse("%{" + name + "}"));
    }

    @Test
    void timeMayBeADateAndNoMessageNamesAClass() {
        for (String time : List.of("2030-01-31", "2030-01-31 12:00", "2030-01-31T12:00:00+01:00"))
            assertThat(Cli.run("verify", "--key", KEYS, "--at", time, SIGNED).status())
                    .as(time)
                    .isZero();
        for (List<String> call : List.of(
                List.of("verify", "--at", "soon"),
                List.of("build", "--jobs", "many"),
                List.of("list", "--priority", "a=b"),
                List.of("list", "--format", "pdf"),
                List.of("list", "--repo", "http://a b:c/"),
                List.of("list", "--catalog", "a\0b"))) {
            assertThat(Cli.run(call).err()).hasLineCount(1).doesNotContain("java.", "Exception", "org.rpm4j");
        }
    }
}
