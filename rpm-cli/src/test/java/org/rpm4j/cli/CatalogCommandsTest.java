package org.rpm4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

class CatalogCommandsTest {
    private static final String CONFIG = "- dbname: os\n  bin_db_file: [../os]\n  status: enable\n  priority: 1\n";

    @TempDir
    Path work;

    private Path catalog;

    @BeforeEach
    void fill() throws IOException {
        catalog = work.resolve("catalog.db");
        TestRepo.of("app; requires: lib", "app.src; requires: lib", "lib", "lib.src")
                .writeTo(work.resolve("os"));
        Files.writeString(Files.createDirectory(work.resolve("config")).resolve("conf.yaml"), CONFIG);
        assertThat(Cli.run("catalog", "import", work.resolve("config/conf.yaml"), "--catalog", catalog))
                .isEqualTo(new Run(0, "", ""));
    }

    @Test
    void publicUrlLinksEachPackage() {
        assertThat(Cli.run(
                                "installdep",
                                "--repo",
                                "os=" + work.resolve("os"),
                                "--public-url",
                                "os=https://mirror.example/os/",
                                "--format",
                                "json",
                                "lib")
                        .out())
                .containsPattern("\"download\":\"https://mirror.example/os/[^\"]*lib[^\"]*\\.rpm\"");
    }

    @Test
    void sigtermLetsARunningRequestFinish() throws Exception {
        Process server = new ProcessBuilder(
                        Run.java(Main.class.getName(), "serve", "--port", "0", "--catalog", catalog).stream()
                                .map(String::valueOf)
                                .toList())
                .start();
        try (Socket running =
                halfSent(URI.create(server.inputReader(UTF_8).readLine().replace("listening on ", "")))) {
            server.toHandle().destroy();
            assertThat(server.waitFor(500, TimeUnit.MILLISECONDS)).isFalse();
            running.getOutputStream().write("{}".getBytes(UTF_8));
            assertThat(statusLine(running)).contains("200");
            assertThat(server.waitFor(15, TimeUnit.SECONDS)).isTrue();
        } finally {
            server.destroyForcibly();
        }
    }

    @Test
    void commandsGiveTheSameResultsFromACatalog() {
        for (String question : List.of("installdep", "builddep", "bedepend", "show")) {
            assertThat(Cli.run(question, "app", "--format", "json", "--catalog", catalog, "--use", "os")
                            .out()
                            .replace("config/../", ""))
                    .isEqualTo(Cli.run(question, "app", "--format", "json", "--repo", work.resolve("os"))
                            .out());
        }
        assertThat(Cli.run("catalog", "annotate", "os", "app", "--level", "3", "--catalog", catalog)
                        .status())
                .isZero();
        assertThat(Cli.run("catalog", "update", "os", "--disable", "--catalog", catalog)
                        .status())
                .isZero();
        assertThat(Cli.run("catalog", "list", "--catalog", catalog).out())
                .startsWith("os: priority 1, disabled, 2 binary and 2 source packages");
        assertThat(Cli.run("catalog", "remove", "nope", "--catalog", catalog).status())
                .isEqualTo(2);
    }

    private static Socket send(URI uri, String text) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), uri.getPort());
        socket.setSoTimeout(20_000);
        socket.getOutputStream().write(text.replace("\n", "\r\n").getBytes(UTF_8));
        return socket;
    }

    private static String statusLine(Socket socket) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = socket.getInputStream().read();
                c >= 0 && c != '\n';
                c = socket.getInputStream().read()) line.append((char) c);
        return line.toString().strip();
    }

    /** Starts a request and returns once the service is waiting for its body of two bytes. */
    private static Socket halfSent(URI uri) throws IOException {
        Socket socket = send(
                uri,
                "POST /packages/findInstallDepend HTTP/1.1\nHost: localhost\nExpect:"
                        + " 100-continue\nContent-Length: 2\n\n");
        assertThat(List.of(statusLine(socket), statusLine(socket))).containsExactly("HTTP/1.1 100 Continue", "");
        return socket;
    }

    @Test
    void portThatIsTakenIsAClearError() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Run run = Cli.run("serve", "--catalog", catalog, "--port", taken.getLocalPort());
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.err()).hasLineCount(1).contains(Integer.toString(taken.getLocalPort()));
        }
    }

    @Test
    void publicUrlSurvivesAnUpdateAndAPageTakesATitle(@TempDir Path directory) {
        Path file = directory.resolve("c.db");
        assertThat(Cli.run(
                                "catalog",
                                "add",
                                "base",
                                TestData.file("repo"),
                                "--public-url",
                                "https://me:secret@example.com/os",
                                "--catalog",
                                file)
                        .status())
                .isZero();
        assertThat(Cli.run("catalog", "update", "--catalog", file).status()).isZero();
        assertThat(Cli.run("installdep", "libc", "--catalog", file, "--format", "html", "--title", "Our <base>")
                        .out())
                .contains("https://example.com/os/", "<title>Our &#60;base></title>")
                .doesNotContain("secret", "<base>");
        assertThat(Cli.run("installdep", "libc", "--catalog", file, "--title", "x")
                        .status())
                .isEqualTo(2);
        assertThat(Cli.run("catalog", "update", "base", "--public-url", "", "--catalog", file)
                        .status())
                .isZero();
        assertThat(Cli.run("installdep", "libc", "--catalog", file, "--json").out())
                .contains("libc")
                .doesNotContain("example.com/os");
    }
}
