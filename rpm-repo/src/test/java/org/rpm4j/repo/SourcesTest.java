package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.net.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.internal.sql.Sqlite;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.testkit.TestServer;

class SourcesTest {
    private static final TestRepo REPO =
            TestRepo.of("app; requires: /usr/share/data", "data; files: /usr/share/data, /usr/share/other");

    @TempDir
    Path directory;

    private static List<String> install(Repository repository, String name) {
        return Repos.brief(Resolver.of(List.of(repository)).install(name));
    }

    private Repository bare(String xml) throws IOException {
        return Repository.open(Files.writeString(directory.resolve("primary.xml"), xml));
    }

    @Test
    void fileListsAreStreamedForRequiredAndAskedPaths() throws IOException {
        REPO.writeTo(directory);
        for (Path source : List.of(directory, directory.resolve("repodata"), directory.resolve("repodata/repomd.xml")))
            assertThat(install(Repository.open(source), "app")).containsExactly("data", "app");
        assertThat(install(Repository.open(directory), "/usr/share/other")).containsExactly("data");
        Files.delete(directory.resolve("repodata/filelists.xml.gz"));
        assertThat(install(Repository.open(directory), "app")).containsExactly("app");
    }

    @Test
    void packageDirectorySkipsABadFile() throws IOException {
        TestPackage.named("app").requires("/usr/share/data").writeTo(directory);
        TestPackage.named("data").files(TestFile.regular("/usr/share/data", "")).writeTo(directory);
        Files.writeString(directory.resolve("bad.rpm"), "junk");
        Repository repository = Repository.open(directory);
        assertThat(install(repository, "app")).containsExactly("data.noarch", "app.noarch");
        assertThat(repository.isComplete()).isFalse();
        assertThat(repository.warnings()).singleElement().asString().contains("bad.rpm");
    }

    @Test
    void barePrimaryIsFoundAndAnEmptyDirectoryIsAnError() throws IOException {
        assertThatThrownBy(() -> Repository.open(directory)).hasMessageContaining("neither packages");
        Files.write(
                directory.resolve("abc-primary.xml.zst"),
                Zstd.compress(REPO.primaryXml().getBytes(UTF_8)));
        assertThat(Repository.open(directory).packages()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bz2", "xz"})
    void xmlAndSqliteOfCreaterepoAgreeWithThePackages(String compression) throws IOException {
        TestPackage.named("app").requires("/usr/share/data", "data >= 0:1-1").writeTo(directory);
        TestPackage.named("data").files(TestFile.regular("/usr/share/data", "")).writeTo(directory);
        assertThat(Run.of(
                                "createrepo_c",
                                "--database",
                                "--simple-md-filenames",
                                "--general-compress-type",
                                compression,
                                directory)
                        .status())
                .isZero();
        Repository xml = Repository.open(directory);
        assertThat(install(xml, "app")).containsExactly("data.noarch", "app.noarch");
        for (String kind : List.of("primary", "filelists"))
            Files.delete(directory.resolve("repodata/" + kind + ".xml." + compression));
        Repository sqlite = Repository.open(directory);
        assertThat(install(sqlite, "/usr/share/data")).containsExactly("data.noarch");
        assertThat(sqlite.packages().get(0).dependencies(DependencyKind.REQUIRES))
                .isEqualTo(xml.packages().get(0).dependencies(DependencyKind.REQUIRES));
        assertThat(Path.of(sqlite.packages().get(0).location().orElseThrow())).exists();
    }

    @Test
    void sqliteMayLackTablesAndEpochsAndItsViewsAreNotRun() throws Exception {
        Path file = directory.resolve("odd?.db");
        try (Connection database = Sqlite.connect(file, "mode=rwc", "test");
                Statement sql = database.createStatement()) {
            sql.executeUpdate(
                    "CREATE TABLE packages (pkgKey, name, version); INSERT INTO packages VALUES (1, 'a', '2');"
                            + "CREATE VIEW requires AS WITH RECURSIVE r(name) AS (SELECT 1 UNION ALL"
                            + " SELECT name FROM r) SELECT * FROM r");
        }
        assertThat(Repository.open(file).packages()).singleElement().hasToString("a-2.noarch");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 200));
        assertThatThrownBy(() -> Repository.open(file))
                .isInstanceOf(RpmFormatException.class)
                .hasMessageContaining("odd?.db");
    }

    @Test
    void quirksOfOtherGeneratorsAreAccepted() throws IOException {
        RpmPackage odd = bare("""
                <metadata xmlns:rpm="r"><!-- note --><package><name> a </name><version ver="%{v}" rel="1-2"/>
                <location xml:base="https://example.org/rpm" href="a.rpm"/><format><rpm:requires>
                <rpm:entry name="b" flags="GE"/><rpm:entry name="rpmlib(X)" pre="1"/></rpm:requires></format></package></metadata>""").packages().get(0);
        assertThat(odd).hasToString("a-%{v}-1-2.noarch");
        assertThat(odd.location()).contains("https://example.org/rpm/a.rpm");
        assertThat(odd.dependencies(DependencyKind.REQUIRES).get(0)).isEqualTo(Dependency.named("b"));
    }

    @Test
    void malformedMetadataNamesTheFileAndTheLine() throws IOException {
        String xml = REPO.primaryXml();
        assertThatThrownBy(() -> bare(xml.substring(0, xml.indexOf("<format>"))))
                .hasMessageContaining("primary.xml at line 5: malformed XML");
        assertThatThrownBy(() -> bare("<!DOCTYPE m [<!ENTITY e SYSTEM 'primary.xml'>]>\n<metadata>&e;</metadata>"))
                .hasMessageContaining("line 2: malformed XML");
        assertThatThrownBy(() -> bare("<html/>")).hasMessageContaining("expected <metadata>");
        assertThatThrownBy(() -> bare("\0ZCK1....")).hasMessageContaining("zchunk");
        byte[] gzip = Bytes.gzip(TestRepo.generated(500).primaryXml().getBytes(UTF_8));
        assertThatThrownBy(() -> Repository.open(
                        Files.write(directory.resolve("primary.xml.gz"), Arrays.copyOf(gzip, gzip.length / 2))))
                .hasMessageMatching(".*primary.xml.gz at line \\d{3,}: the gzip data is truncated");
    }

    @Test
    void checksumIsEnforcedAndASignatureCanBeRequired() throws IOException {
        REPO.writeTo(directory);
        Repository.Loader strict = Repository.loader().requireSignature((name, data, signature) -> {
            throw new IOException("refused " + new String(signature, UTF_8));
        });
        assertThatThrownBy(() -> strict.open(directory)).hasMessageContaining("no repomd.xml.asc");
        assertThatThrownBy(() -> strict.open(directory.resolve("repodata/primary.xml.gz")))
                .hasMessageContaining("no repomd.xml to carry");
        Files.writeString(directory.resolve("repodata/repomd.xml.asc"), "forged");
        assertThatThrownBy(() -> strict.open(directory)).hasMessage("refused forged");
        Files.write(
                directory.resolve("repodata/primary.xml.gz"),
                Bytes.gzip(TestRepo.of("evil").primaryXml().getBytes(UTF_8)));
        assertThatThrownBy(() -> Repository.open(directory))
                .isInstanceOf(RpmFormatException.class)
                .hasMessageContaining("the repository says");
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void locationCannotEscapeALocalRepository() throws IOException {
        Path outside = REPO.writeTo(directory.resolve("outside"));
        Path inside = REPO.writeTo(directory.resolve("inside"));
        Files.createSymbolicLink(inside.resolve("link"), outside);
        String repomd = Files.readString(inside.resolve("repodata/repomd.xml"));
        for (String way : List.of("../outside", "link", outside.toUri().toString())) {
            Files.writeString(inside.resolve("repodata/repomd.xml"), repomd.replace("href='", "href='" + way + "/"));
            assertThatThrownBy(() -> Repository.open(inside)).hasMessageContaining("leads out");
        }
        Repository repository = bare(REPO.primaryXml().replace("href=\"app", "href=\"../app"));
        assertThat(repository.packages().get(0).location()).isEmpty();
        assertThat(repository.warnings()).hasSize(1);
    }

    @Test
    void downloadIsRetriedCachedAndReported() throws IOException {
        REPO.writeTo(directory.resolve("os"));
        AtomicInteger calls = new AtomicInteger();
        try (TestServer server = new TestServer(exchange -> {
            if (calls.incrementAndGet() == 1) {
                exchange.sendResponseHeaders(503, -1);
            } else if (calls.get() == 3) {
                exchange.sendResponseHeaders(200, 3);
                exchange.getResponseBody().write(new byte[3]);
            } else {
                TestServer.files(directory).handle(exchange);
            }
        })) {
            Set<String> reported = new HashSet<>();
            Repository.Loader loader = Repository.loader()
                    .cache(directory.resolve("cache"))
                    .progress((url, bytes, total) -> reported.add(url));
            Repository repository = loader.open(server.uri("os"));
            assertThat(install(repository, "app")).containsExactly("data", "app");
            assertThat(repository.packages().get(0).location())
                    .contains(server.uri("os/app-1-1.x86_64.rpm").toString());
            assertThat(reported).hasSize(2);
            assertThat(directory.resolve("cache").toFile().list())
                    .filteredOn(name -> !name.endsWith("-index"))
                    .hasSize(2)
                    .allMatch(name -> name.startsWith("sha-256-"));
            assertThat(install(loader.open(server.uri("os/repodata/repomd.xml")), "app"))
                    .hasSize(2);
            assertThat(server.requests()).hasSize(6);
            assertThat(Repository.open(server.uri("os/repodata/primary.xml.gz")).name())
                    .isEqualTo("os");
        }
    }

    @Test
    void retriesAreBoundedAndAProxyIsUsed() throws IOException {
        try (TestServer failing = new TestServer(exchange -> exchange.sendResponseHeaders(500, -1));
                TestServer proxy = new TestServer(TestServer.files(REPO.writeTo(directory)))) {
            assertThatThrownBy(() -> Repository.loader().attempts(2).open(failing.uri("")))
                    .hasMessageContaining("HTTP 500");
            assertThat(Repository.loader()
                            .proxy(new Proxy(Proxy.Type.HTTP, proxy.address()))
                            .open(failing.uri(""))
                            .packages())
                    .hasSize(2);
            assertThat(failing.requests()).hasSize(2);
        }
    }
}
