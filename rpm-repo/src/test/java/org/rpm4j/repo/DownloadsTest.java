package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.internal.model.Document;
import org.rpm4j.repo.internal.modules.ModulesYaml;
import org.rpm4j.repo.internal.rpmmd.Comps;
import org.rpm4j.repo.internal.rpmmd.Mirrors;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.testkit.TestServer;

class DownloadsTest {
    private static final String NAME = "a-1^git+2-1.noarch.rpm";

    @TempDir
    Path work;

    private byte[] content;

    private Path publish(String directory, Path rpm) throws IOException {
        content = Files.readAllBytes(rpm);
        Path repo = Files.createDirectories(work.resolve("www/" + directory + "/repodata"))
                .getParent();
        Files.write(repo.resolve(NAME), content);
        String primary = """
                <metadata><package><name>a</name><version ver="1" rel="1"/><checksum type="sha256">%s</checksum>
                <size package="%d" installed="7"/><time build="86400"/><location href="%s"/></package></metadata>
                """.formatted(Bytes.hex("SHA-256", content), content.length, NAME);
        Files.writeString(repo.resolve("repodata/p.xml"), primary);
        return Files.writeString(
                repo.resolve("repodata/repomd.xml"),
                "<repomd><data type='primary'><checksum type='sha256'>" + Bytes.hex("SHA-256", primary.getBytes(UTF_8))
                        + "</checksum><location href='repodata/p.xml'/></data></repomd>");
    }

    private Path repoFile(String text) throws IOException {
        return Files.writeString(work.resolve("a.repo"), text);
    }

    private static Downloads all(List<Repository> repos) throws IOException {
        return Downloads.of(Resolver.of(repos).install("a"));
    }

    @Test
    void metalinkSkipsDeadAndStaleMirrorsAndTheLockReplays() throws IOException {
        publish("stale", TestData.rpm("payloads/xz"));
        Path index = publish("good/9", TestData.rpm("payloads/zstd"));
        try (TestServer server = new TestServer(TestServer.files(work.resolve("www")))) {
            String urls = Stream.of("gone", "stale", "good/9")
                    .map(name -> "<url>" + server.uri(name) + "/repodata/repomd.xml</url>")
                    .collect(Collectors.joining());
            Files.writeString(
                    work.resolve("www/m9"),
                    "<metalink><files><file name='repomd.xml'><verification><hash type='sha256'>"
                            + Bytes.hex("SHA-256", Files.readAllBytes(index)) + "</hash></verification><resources>"
                            + urls + "</resources></file></files></metalink>");
            DnfConfig config = DnfConfig.read(repoFile("[r]\nmetalink = " + server.uri("m")
                            + "${releasever_major}\npriority=5\n[opt]\nskip_if_unavailable=True\nbaseurl="
                            + server.uri("no")))
                    .releasever("9.4");
            List<Repository> repos = config.load();
            assertThat(config.warnings()).singleElement().asString().startsWith("opt is skipped");
            assertThat(repos.get(0).priority()).isEqualTo(5);
            assertThat(repos.get(0).packages().get(0).buildTime()).contains(Instant.parse("1970-01-02T00:00:00Z"));
            all(repos).writeLock(work.resolve("lock"));
            Files.delete(index);
            assertThat(Downloads.ofLock(work.resolve("lock"))
                            .saveTo(work.resolve("out"))
                            .get(0))
                    .hasFileName(NAME)
                    .hasBinaryContent(content);
            Files.write(work.resolve("www/good/9/" + NAME), Bytes.flipped(content, 200, 1));
            assertThatThrownBy(() -> Downloads.ofLock(work.resolve("lock")).saveTo(work.resolve("bad")))
                    .hasMessageContaining("checksum");
            assertThat(work.resolve("bad")).isEmptyDirectory();
        }
    }

    @Test
    void credentialsReachOnlyTheirServerAndTruncatedFilesResume() throws IOException {
        publish("r", TestData.rpm("payloads/zstd"));
        List<String> ranges = new CopyOnWriteArrayList<>();
        HttpHandler files = TestServer.files(work.resolve("www"));
        try (TestServer server = new TestServer(exchange -> {
            String range = exchange.getRequestHeaders().getFirst("Range");
            if (!"Basic dG9rZW46".equals(exchange.getRequestHeaders().getFirst("Authorization"))
                    || !"k=hush".equals(exchange.getRequestURI().getQuery())) {
                exchange.sendResponseHeaders(403, -1);
            } else if (!exchange.getRequestURI().getPath().endsWith(".rpm")) {
                files.handle(exchange);
            } else {
                ranges.add(String.valueOf(range));
                if (range != null)
                    exchange.getResponseHeaders()
                            .set("Content-Range", "bytes 100-" + (content.length - 1) + "/" + content.length);
                exchange.sendResponseHeaders(range == null ? 200 : 206, content.length - (range == null ? 0 : 100));
                exchange.getResponseBody()
                        .write(content, range == null ? 0 : 100, range == null ? 100 : content.length - 100);
                exchange.getResponseBody().flush();
            }
        })) {
            URI address = URI.create(server.uri("r?k=hush").toString().replace("//", "//token@"));
            Downloads downloads = all(List.of(Repository.open(address)));
            assertThat(downloads.lockText()).doesNotContain("token", "hush");
            downloads.writeLock(work.resolve("lock"));
            assertThatThrownBy(() -> Downloads.ofLock(work.resolve("lock")).saveTo(work.resolve("out")))
                    .hasMessageContaining("403");
            assertThat(Downloads.ofLock(work.resolve("lock"))
                            .credentialsOf(address)
                            .saveTo(work.resolve("out"))
                            .get(0))
                    .hasBinaryContent(content);
            assertThat(ranges).containsExactly("null", "bytes=100-");
        }
    }

    @Test
    void redirectToAnotherServerCarriesNoPassword() throws IOException {
        publish("a b", TestData.rpm("payloads/zstd"));
        List<Boolean> sawPassword = new CopyOnWriteArrayList<>();
        try (TestServer other = new TestServer(exchange -> {
                    sawPassword.add(exchange.getRequestHeaders().containsKey("Authorization"));
                    TestServer.files(work.resolve("www")).handle(exchange);
                });
                TestServer front = new TestServer(exchange -> {
                    exchange.getResponseHeaders()
                            .set(
                                    "Location",
                                    other.uri("") + "a b"
                                            + exchange.getRequestURI().getRawPath());
                    exchange.sendResponseHeaders(302, -1);
                })) {
            assertThat(DnfConfig.read(repoFile("[r]\nusername=u\npassword=p/@\nbaseurl=" + front.uri("")))
                            .load()
                            .get(0)
                            .packages())
                    .hasSize(1);
            assertThat(sawPassword).containsOnly(false);
        }
    }

    @Test
    void gpgcheckRefusesAnUnsignedPackageAlsoFromTheLock() throws IOException {
        publish("r", TestData.rpm("payloads/zstd"));
        Downloads downloads = all(DnfConfig.read(repoFile("[r]\ngpgcheck=1\nbaseurl=" + work.resolve("www/r")
                        + "\ngpgkey=" + TestData.file("keys/dsa2048.asc").toUri()))
                .load());
        downloads.writeLock(work.resolve("lock"));
        for (Downloads each : List.of(downloads, Downloads.ofLock(work.resolve("lock")))) {
            assertThatThrownBy(() -> each.saveTo(work.resolve("out")))
                    .isInstanceOf(RpmFormatException.class)
                    .hasMessageContaining("sign");
            assertThat(work.resolve("out")).isEmptyDirectory();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"../x.rpm", "/tmp/x.rpm", "a\\\\x.rpm", ".bashrc", ""})
    void nameInALockFileCannotEscapeTheDirectory(String name) throws IOException {
        Path lock = Files.writeString(
                work.resolve("lock"),
                "{\"version\":1,\"packages\":[{\"file\":\"" + name
                        + "\",\"checksum\":\"sha256:00\",\"urls\":[\"file:///x\"]}]}");
        assertThatThrownBy(() -> Downloads.ofLock(lock)).hasMessageContaining("not a plain name");
    }

    @Test
    void systemGivesVariablesStreamsAndExcludes() throws IOException {
        TestRepo.of("n-1", "n-2", "x", "a; requires: x")
                .with("modules", TestRepo.stream("n:2", false, "", "n-2"))
                .writeTo(work.resolve("9/mine"));
        Map<String, String> files = Map.of(
                "usr/lib/os-release", "VERSION_ID=\"9.4\"\nPLATFORM_ID=\"platform:el9\"\n",
                "etc/dnf/dnf.conf", "[main]\nexclude=x\ninstall_weak_deps=no\n",
                "etc/dnf/vars/kind", "mine\n",
                "etc/dnf/modules.d/n.module", "[n]\nstream=2\nstate=enabled\n",
                "etc/yum.repos.d/bad.repo", "nonsense",
                "etc/yum.repos.d/r.repo",
                        "\uFEFF[r-$kind] ; note\r\nbaseurl=file:///absent,\r\n  " + work.toUri()
                                + "$releasever/${none:-$kind}\r\n");
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.createDirectories(work.resolve(file.getKey()).getParent());
            Files.writeString(work.resolve(file.getKey()), file.getValue());
        }
        DnfConfig config = DnfConfig.ofSystem(work);
        Resolver resolver = Resolver.of(config.load());
        assertThat(config.ids()).containsExactly("r-mine");
        assertThat(config.installsWeakDependencies()).isFalse();
        assertThat(config.warnings().toString()).contains("bad.repo");
        assertThat(resolver.install("n").packages()).hasToString("[n-2-1.x86_64]");
        assertThat(resolver.install("a").problems().toString()).contains("excluded");
    }

    @Test
    void everyFileOfRealSystemsParses() throws IOException {
        Path dnf = TestData.corpus("../dnf");
        try (Stream<Path> files = Files.walk(dnf)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = file.getFileName().toString();
                byte[] bytes = Files.readAllBytes(file);
                List<Document> document = List.of(Document.of("", name, bytes));
                if (name.endsWith(".repo"))
                    assertThat(DnfConfig.read(file).ids()).hasSize((int) Files.readAllLines(file).stream()
                            .filter(line -> line.startsWith("["))
                            .count());
                if (name.matches(".*(metalink|mirrorlist).*"))
                    assertThat(Mirrors.parse(bytes, name, name.contains("metalink"), false, text -> text)
                                    .urls())
                            .map(URI::toString)
                            .containsExactlyInAnyOrderElementsOf(
                                    mirrorsIn(new String(bytes, UTF_8), name.contains("metalink")));
                if (name.contains("comps"))
                    assertThat(Comps.read(document, "x86_64", Limits.defaults()).ids())
                            .containsExactlyInAnyOrderElementsOf(found(
                                    "<(?:group|environment)>\\s*<id>(.*?)</id>",
                                    Run.of("gzip", "-dc", file).out()));
                if (name.endsWith(".zck"))
                    assertThat(Repository.open(file).packages())
                            .map(RpmPackage::name)
                            .containsExactlyElementsOf(found(
                                    "<name>(.*?)</name>",
                                    Run.of("unzck", "--stdout", file).out()));
                ModulesYaml modules = new ModulesYaml();
                if (name.contains("modules")) modules.read(document.get(0), Limits.defaults());
                assertThat(modules.builds).hasSize(name.contains("modules") ? 64 : 0);
            }
        }
    }

    private static List<String> mirrorsIn(String text, boolean metalink) {
        return metalink
                ? found(">(https?://[^<]*?)repodata/repomd.xml</url>", text)
                : text.lines()
                        .map(String::strip)
                        .filter(line -> line.matches("https?://.*"))
                        .toList();
    }

    private static List<String> found(String pattern, String text) {
        List<String> found = Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(found).as(pattern).isNotEmpty();
        return found;
    }
}
