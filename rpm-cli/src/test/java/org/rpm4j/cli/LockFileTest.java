package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.repo.Repodata;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.testkit.TestServer;
import org.rpm4j.verify.Keyring;
import org.rpm4j.write.RpmBuilder;

/** Tests mirrors, and lock files that are replayed without the files of the machine that wrote them. */
class LockFileTest {
    @TempDir
    Path work;

    private Path publish(String directory, Path... packages) throws IOException {
        Path folder = Files.createDirectories(work.resolve(directory + "/Packages"));
        for (Path file : packages)
            Files.copy(file, folder.resolve(file.getFileName().toString()));
        Repodata.of(folder.getParent()).write();
        return folder.getParent();
    }

    private Path rpm(String name, String arch, String... provides) throws IOException {
        RpmBuilder builder = RpmBuilder.of(name, "1", "1").arch(arch);
        for (String provide : provides) builder.provides(provide);
        Path file = Files.createDirectories(work.resolve("built")).resolve(name + "-1-1." + arch + ".rpm");
        builder.writeTo(file);
        return file;
    }

    private Path lock(Object... arguments) throws IOException {
        Run run = Cli.run("installdep", "--format", "lock", List.of(arguments));
        assertThat(run.status()).as(run.err()).isZero();
        return Files.writeString(work.resolve("lock"), run.out());
    }

    @Test
    void lockCarriesItsKeysAndReplaysFromAnotherMirror() throws IOException {
        Path signed = TestData.rpm("signed/rsa2048");
        Path repo = publish("r", signed);
        Path key = Files.copy(TestData.file("keys/rsa2048.asc"), work.resolve("KEY"));
        Path lock = lock(
                "--repo",
                Files.writeString(
                        work.resolve("a.repo"), "[r]\ngpgcheck=1\ngpgkey=" + key.toUri() + "\nbaseurl=" + repo.toUri()),
                "--given=/bin/sh",
                "--given=/sbin/ldconfig",
                "--given=accounts",
                "--given=greeting-data",
                "*");
        String fingerprint = Keyring.load(key).keys().get(0).fingerprint();
        Files.delete(key);
        Files.move(repo, work.resolve("copy"));
        Run run =
                Cli.run("download", "--lock", lock, "--mirror", "r=" + work.resolve("copy"), "-C", work.resolve("out"));
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(Path.of(run.lines().get(0))).hasSameBinaryContentAs(signed);
        Path edited =
                Files.writeString(work.resolve("edited"), Files.readString(lock).replace("\"origin\": 0,", ""));
        assertThat(Cli.run("download", "--lock", edited, "-C", work.resolve("out"))
                        .err())
                .contains("has no origin");
        Files.writeString(lock, Files.readString(lock).replace(fingerprint, "0".repeat(40)));
        assertThat(Cli.run("download", "--lock", lock, "-C", work.resolve("out"))
                        .err())
                .contains("not those listed");
    }

    @Test
    void lockHoldsOneSetForEachArchitecture() throws IOException {
        Path lock = lock(
                "--repo",
                publish("r", rpm("a", "x86_64"), rpm("a", "aarch64"), rpm("b", "noarch")),
                "--arch",
                "x86_64,aarch64",
                "a",
                "b");
        assertThat(Cli.run("download", "--lock", lock, "--arch", "aarch64", "-C", work.resolve("out"))
                        .status())
                .isZero();
        assertThat(work.resolve("out").toFile().list())
                .containsExactlyInAnyOrder("a-1-1.aarch64.rpm", "b-1-1.noarch.rpm");
        assertThat(Cli.run("download", "--lock", lock, "--arch", "s390x", "-C", work.resolve("out"))
                        .err())
                .contains("only for aarch64, x86_64");
    }

    @Test
    void lockForOneArchitectureRefusesAnother() throws IOException {
        Path lock = lock("--repo", publish("r", rpm("a", "x86_64")), "a");
        assertThat(Cli.run("download", "--lock", lock, "--arch", "aarch64", "-C", work.resolve("out"))
                        .status())
                .isEqualTo(2);
    }

    @Test
    void reposdirCanBeSetOnTheCommandLine() throws IOException {
        Path directory = Files.createDirectories(work.resolve("repos"));
        Files.writeString(
                directory.resolve("a.repo"),
                "[r$releasever]\nbaseurl=" + publish("r", rpm("a", "noarch")).toUri());
        Run run = Cli.run("list", "--dnf-root", directory, "--releasever=9", "--setopt=reposdir=" + directory);
        assertThat(run.out()).contains("a-1-1.noarch  r9");
        assertThat(run.err()).isEmpty();
    }

    @Test
    void modularPackagesKeepTheirMetadataThroughLockAndCreaterepo() throws IOException {
        Path repo = publish("r", rpm("n", "x86_64"));
        Repodata.of(repo)
                .modules(Files.writeString(
                        work.resolve("m.yaml"),
                        TestRepo.stream("n:1.10", true, "", "n-1") + TestRepo.stream("other:1", false, "", "o-1")))
                .write();
        Cli.run("download", "--lock", lock("--repo", repo, "n"), "-C", work.resolve("out"));
        Cli.run("createrepo", work.resolve("out"));
        assertThat(work.resolve("out/modules.yaml")).content().doesNotContain("other");
        assertThat(Cli.run("installdep", "--repo", work.resolve("out"), "--disable-module", "n", "n")
                        .err())
                .contains("module stream n:1.10");
    }

    @Test
    void failingMirrorCostsAFewRequestsInAll() throws IOException {
        List<Path> packages = new ArrayList<>();
        for (int i = 0; i < 20; i++) packages.add(rpm("p" + i, "noarch"));
        HttpHandler files = TestServer.files(publish("r", packages.toArray(Path[]::new)));
        try (TestServer good = new TestServer(files);
                TestServer bad = new TestServer(exchange -> {
                    if (exchange.getRequestURI().getPath().endsWith(".rpm")) exchange.sendResponseHeaders(503, -1);
                    else files.handle(exchange);
                })) {
            Path config = Files.writeString(work.resolve("a.repo"), "[r]\nbaseurl=" + bad.uri("") + " " + good.uri(""));
            assertThat(Cli.run("download", "--repo", config, "-C", work.resolve("out"), "p*")
                            .lines())
                    .hasSize(20);
            assertThat(bad.requests()).filteredOn(path -> path.endsWith(".rpm")).hasSizeLessThanOrEqualTo(4);
        }
    }

    @Test
    void wholeRepositoryIsCopiedWithItsMetadata() throws IOException {
        Path repo = publish("r", rpm("a", "noarch"));
        assertThat(Cli.run("download", "--repo", repo, "--all", "-C", work.resolve("out"))
                        .status())
                .isZero();
        for (String path : List.of("repodata/repomd.xml", "Packages/a-1-1.noarch.rpm"))
            assertThat(work.resolve("out/r/" + path)).hasSameBinaryContentAs(repo.resolve(path));
    }

    @Test
    void missingSourcePackageFailsTheDownload() throws IOException {
        Run run = Cli.run(
                "download", "--repo", publish("r", rpm("a", "noarch")), "--source", "-C", work.resolve("out"), "a");
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("the source of a-1-1.noarch");
    }

    @Test
    void abandonedPartialFileIsRemovedFromTheCache() throws IOException {
        Path part =
                Files.createFile(Files.createDirectory(work.resolve("cache")).resolve("download1.part"));
        Files.setLastModifiedTime(part, FileTime.fromMillis(0));
        Cli.run("list", "--repo", publish("r", rpm("a", "noarch")), "--cache", work.resolve("cache"));
        assertThat(part).doesNotExist();
    }

    @Test
    void nogpgcheckAcceptsAnUnsignedPackageOfALock() throws IOException {
        Path repo = publish("r", RpmBuilder.of("plain", "1", "1").writeTo(work));
        Path lock = lock(
                "--repo",
                Files.writeString(
                        work.resolve("a.repo"),
                        "[r]\ngpgcheck=1\ngpgkey="
                                + TestData.file("keys/rsa2048.asc").toUri() + "\nbaseurl=" + repo.toUri()),
                "plain");
        assertThat(Cli.run("download", "--lock", lock, "-C", work.resolve("out"))
                        .status())
                .isNotZero();
        assertThat(Cli.run("download", "--lock", lock, "--nogpgcheck", "-C", work.resolve("out"))
                        .status())
                .isZero();
    }

    @Test
    void copyWarnsIfItsMetadataPointsElsewhere() throws IOException {
        TestData.program("createrepo_c");
        Path repo = publish("r", rpm("a", "noarch"));
        try (TestServer server = new TestServer(TestServer.files(work))) {
            List<Object> copy =
                    List.of("download", "--all", "--repo", "r=" + server.uri("r"), "-C", work.resolve("out"));
            assertThat(Cli.run(copy).err()).isEmpty();
            Files.createDirectories(work.resolve("pool"));
            Files.copy(rpm("a", "noarch"), work.resolve("pool/a.rpm"));
            assertThat(Run.of("createrepo_c", "-u", server.uri("pool"), "-o", repo, work.resolve("pool"))
                            .status())
                    .isZero();
            assertThat(Cli.run(copy).err()).contains("locates 1 packages outside the repository");
        }
    }

    @Test
    void eachArchitectureKeepsItsOwnRepository() throws IOException {
        Path shared = rpm("b", "noarch");
        for (String arch : List.of("x86_64", "aarch64")) publish(arch, rpm("a", arch), shared);
        Path lock = lock(
                "--repo",
                Files.writeString(work.resolve("a.repo"), "[r-$basearch]\nbaseurl=" + work.toUri() + "$basearch"),
                "--arch=x86_64,aarch64",
                "a",
                "b");
        assertThat(Cli.run("download", "--lock", lock, "-C", work.resolve("all"))
                        .lines())
                .hasSize(3);
        Files.move(work.resolve("aarch64"), work.resolve("gone"));
        Files.move(work.resolve("x86_64"), work.resolve("copy"));
        assertThat(Cli.run(
                                "download",
                                "--lock",
                                lock,
                                "--arch=x86_64",
                                "--mirror=r-x86_64=" + work.resolve("copy"),
                                "--mirror=" + work.resolve("absent"),
                                "-C",
                                work.resolve("out"))
                        .lines())
                .hasSize(2);
    }

    @Test
    void flagsThatWroteALockAlsoReplayIt() throws IOException {
        Path root = work.resolve("root");
        Files.writeString(
                Files.createDirectories(root.resolve("etc/yum.repos.d")).resolve("a.repo"),
                "[base]\nenabled=0\nbaseurl=" + publish("r", rpm("a", "noarch")).toUri());
        List<Object> flags = List.of("--dnf-root", root, "--repo=base");
        assertThat(Cli.run("download", flags, "--lock", lock(flags, "a"), "-C", work.resolve("out"))
                        .lines())
                .hasSize(1);
    }

    @Test
    void profileChoosesTheStreamOfTheOtherNames() throws IOException {
        Path repo = work.resolve("r");
        for (String version : List.of("1", "2")) {
            for (String name : List.of("node", "npm"))
                RpmBuilder.of(name, version, "1").arch("x86_64").writeTo(repo);
        }
        Repodata.of(repo)
                .modules(Files.writeString(
                        work.resolve("m.yaml"),
                        TestRepo.stream("node:1", true, "", "node-1", "npm-1")
                                + TestRepo.stream("node:2", false, "", "node-2", "npm-2")
                                        .replace(
                                                "  artifacts:", "  profiles: {minimal: {rpms: [node]}}\n  artifacts:")))
                .write();
        List<Object> download = List.of("download", "--repo", repo, "--no-deps", "-C", work.resolve("out"));
        assertThat(Cli.run(download, "@node:2/minimal", "npm").out())
                .contains("node-2-1", "npm-2-1")
                .doesNotContain("npm-1");
        assertThat(Cli.run(download, "npm-1-1", "npm-2-1").lines()).hasSize(2);
    }

    @Test
    void sourceRepositorySuppliesItsCredentialsOnReplay() throws IOException {
        Path binaries = publish("r", TestData.rpm("plain/empty"));
        HttpHandler files = TestServer.files(binaries);
        try (TestServer server = new TestServer(exchange -> {
            if (exchange.getRequestHeaders().containsKey("Authorization")) files.handle(exchange);
            else exchange.sendResponseHeaders(401, -1);
        })) {
            Path config = Files.writeString(
                    work.resolve("a.repo"),
                    "[r]\nbaseurl=" + publish("other", rpm("a", "noarch")).toUri()
                            + "\n[r-source]\nenabled=0\nusername=u\npassword=p\nbaseurl=" + server.uri(""));
            Path lock = lock("--repo", config, "--enablerepo=r-source", "empty");
            assertThat(Cli.run("download", "--lock", lock, "--repo", config, "-C", work.resolve("out"))
                            .lines())
                    .hasSize(1);
        }
    }

    @Test
    void requiredModuleOfAnotherRepositoryIsNamed() throws IOException {
        Path own = publish("own", rpm("n", "x86_64"));
        Path other = publish("other", rpm("base", "x86_64"));
        Repodata.of(own)
                .modules(
                        Files.writeString(work.resolve("n.yaml"), TestRepo.stream("n:1", true, "base: [\"1\"]", "n-1")))
                .write();
        Repodata.of(other)
                .modules(Files.writeString(work.resolve("base.yaml"), TestRepo.stream("base:1", true, "", "base-1")))
                .write();
        List<Object> sources = List.of("--repo", own, "--repo", other);
        assertThat(Cli.run("download", sources, "-C", work.resolve("out"), "n").err())
                .contains("n:1 requires the module base");
        assertThat(Cli.run("installdep", sources, "--format=lock", "n").err()).contains("n:1 requires the module base");
        assertThat(Cli.run("download", sources, "-C", work.resolve("both"), "n", "base")
                        .err())
                .isEmpty();
    }
}
