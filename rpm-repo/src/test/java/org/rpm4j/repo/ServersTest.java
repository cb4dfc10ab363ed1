package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestServer;

/** Tests downloads from mirrors, proxies and caches that misbehave or require different credentials. */
class ServersTest {
    private static final String NAME = "h e#l%20lo+.rpm";

    @TempDir
    Path work;

    private byte[] content;
    private HttpHandler files;

    @BeforeEach
    void publish() throws IOException {
        content = Files.readAllBytes(TestData.rpm("plain/hello"));
        files = TestServer.files(work.resolve("www"));
        for (String name : List.of("r", "r-testing")) {
            Path directory = Files.createDirectories(work.resolve("www/" + name));
            Files.write(directory.resolve(NAME), content);
            Repodata.of(directory).write();
        }
    }

    private DnfConfig config(String text) throws IOException {
        return DnfConfig.read(Files.writeString(work.resolve("a.repo"), text))
                .loader(Repository.loader().attempts(1));
    }

    private Downloads locked(Repository repository) throws IOException {
        Downloads.of(repository.packages()).writeLock(work.resolve("lock"));
        return Downloads.ofLock(work.resolve("lock"));
    }

    private Path saved(Downloads downloads) throws IOException {
        return downloads.saveTo(work.resolve("out")).get(0);
    }

    private Path primaryIn(String directory) throws IOException {
        try (Stream<Path> all = Files.list(work.resolve(directory))) {
            return all.filter(file -> file.toString().matches(".*(primary.xml.gz|sha-256-\\w+)"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static String basic(String secret) {
        return "Basic " + Base64.getEncoder().encodeToString(secret.getBytes(UTF_8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"another range", "refused", "ignored", "stale part"})
    void failedResumeRestartsTheDownload(String fault) throws IOException {
        Files.write(
                Files.createDirectory(work.resolve("out")).resolve("." + NAME + ".part"),
                fault.equals("stale part") ? new byte[100] : Arrays.copyOf(content, 100));
        try (TestServer server = new TestServer(exchange -> {
            if (!exchange.getRequestHeaders().containsKey("Range") || fault.equals("ignored")) {
                files.handle(exchange);
            } else if (fault.equals("refused")) {
                exchange.sendResponseHeaders(416, -1);
            } else {
                int from = fault.equals("stale part") ? 100 : 0;
                exchange.getResponseHeaders()
                        .set("Content-Range", "bytes " + from + "-" + (content.length - 1) + "/" + content.length);
                exchange.sendResponseHeaders(206, content.length - from);
                exchange.getResponseBody().write(content, from, content.length - from);
            }
        })) {
            assertThat(saved(locked(Repository.open(server.uri("r")))))
                    .hasFileName(NAME)
                    .hasBinaryContent(content);
        }
    }

    @Test
    void intactFileIsKeptButVerifiedAndADamagedOneIsReplaced() throws IOException {
        try (TestServer server = new TestServer(files)) {
            Downloads downloads = locked(Repository.open(server.uri("r")));
            Files.write(saved(downloads), Bytes.flipped(content, 200, 1));
            assertThat(saved(downloads)).hasBinaryContent(content);
            List<String> before = server.requests();
            downloads.requireSignature(file -> {
                throw new IOException("not signed");
            });
            assertThatThrownBy(() -> saved(downloads)).hasMessage("not signed");
            assertThat(server.requests()).isEqualTo(before);
        }
    }

    @Test
    void eachFileGetsThePasswordOfItsOwnRepositoryInAnyOrder() throws IOException {
        try (TestServer server = new TestServer(exchange -> {
            String directory = exchange.getRequestURI().getPath().split("/", -1)[1];
            if (basic("u:" + directory).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                files.handle(exchange);
            } else {
                exchange.sendResponseHeaders(403, -1);
            }
        })) {
            DnfConfig stable = config("[a]\nusername=u\npassword=r\nbaseurl=" + server.uri("r"));
            DnfConfig testing = config("[b]\nusername=u\npassword=r-testing\nbaseurl=" + server.uri("r-testing"));
            Repository repository = testing.load().get(0);
            assertThat(saved(locked(repository).credentialsOf(stable).credentialsOf(testing)))
                    .hasBinaryContent(content);
            Files.delete(work.resolve("out").resolve(NAME));
            assertThat(saved(locked(repository).credentialsOf(testing).credentialsOf(stable)))
                    .hasBinaryContent(content);
        }
    }

    @Test
    void filesOnMirrorsGetTheProxyOfTheirRepositoryButNotItsPassword() throws IOException {
        List<Boolean> sawPassword = new CopyOnWriteArrayList<>();
        try (TestServer mirror = new TestServer(files);
                TestServer lists = new TestServer(files);
                TestServer proxy = new TestServer(exchange -> {
                    if (basic("me:p@ss").equals(exchange.getRequestHeaders().getFirst("Proxy-Authorization"))) {
                        sawPassword.add(exchange.getRequestHeaders().containsKey("Authorization"));
                        files.handle(exchange);
                    } else {
                        exchange.getResponseHeaders().set("Proxy-Authenticate", "Basic realm=\"p\"");
                        exchange.sendResponseHeaders(407, -1);
                    }
                })) {
            Files.writeString(work.resolve("www/list"), "# mirrors\n" + mirror.uri("r"));
            String text = "[a]\nusername=u\npassword=p\nmirrorlist=" + lists.uri("list?repo=a");
            Repository repository = config(text).load().get(0);
            String proxied = text + "\nproxy=" + proxy.uri("") + "\nproxy_username=me\nproxy_password=";
            assertThatThrownBy(() -> saved(locked(repository).credentialsOf(config(proxied + "wrong"))))
                    .hasMessageContaining("the proxy answered HTTP 407");
            assertThat(saved(locked(repository).credentialsOf(config(proxied + "p@ss"))))
                    .hasBinaryContent(content);
            assertThat(sawPassword).containsExactly(false);
        }
    }

    @Test
    void damagedFileComesFromTheNextMirrorOrElseTheDamageIsNamed() throws IOException {
        TestData.copyTree(work.resolve("www/r"), work.resolve("www/copy"));
        Files.writeString(primaryIn("www/r/repodata"), "damaged");
        try (TestServer server = new TestServer(files)) {
            DnfConfig config = config("[a]\nbaseurl=" + server.uri("r") + " " + server.uri("copy"));
            assertThat(config.load().get(0).packages()).hasSize(1);
            Files.delete(primaryIn("www/copy/repodata"));
            assertThatThrownBy(config::load).hasMessageContainingAll("repository a", "checksum");
        }
    }

    @Test
    void cachedFileThatCannotBeUsedIsFetchedAgain() throws IOException {
        try (TestServer server = new TestServer(files)) {
            Repository.Loader loader = Repository.loader().cache(work.resolve("cache"));
            loader.open(server.uri("r"));
            Path cached = primaryIn("cache");
            Files.writeString(cached, "damaged");
            assertThat(loader.open(server.uri("r")).packages()).hasSize(1);
            assertThat(cached).hasSameBinaryContentAs(primaryIn("www/r/repodata"));
            Files.delete(cached);
            Files.createDirectories(cached.resolve("in the way"));
            assertThat(loader.open(server.uri("r")).packages()).hasSize(1);
        }
    }

    @Test
    void repoGpgcheckRefusesAnIndexThatItsKeyDidNotSign() throws IOException {
        DnfConfig config = config("[a]\nrepo_gpgcheck=1\nbaseurl=" + work.resolve("www/r") + "\ngpgkey="
                + TestData.file("keys/rsa2048.asc").toUri());
        assertThatThrownBy(config::load).hasMessageContaining("no repomd.xml.asc");
        Files.writeString(work.resolve("www/r/repodata/repomd.xml.asc"), "forged");
        assertThatThrownBy(config::load).isInstanceOf(RpmFormatException.class).hasMessageContaining("sign");
    }

    @Test
    void metadataOnAnotherServerIsRejectedWithItsUrl() throws IOException {
        try (TestServer server = new TestServer(files);
                TestServer other = new TestServer(files)) {
            Path index = work.resolve("www/r/repodata/repomd.xml");
            Files.writeString(
                    index,
                    Files.readString(index).replace("<location ", "<location xml:base='" + other.uri("r") + "' "));
            assertThatThrownBy(() -> Repository.open(server.uri("r"))).hasMessageContaining("leads to another server");
            assertThat(other.requests()).isEmpty();
        }
    }
}
