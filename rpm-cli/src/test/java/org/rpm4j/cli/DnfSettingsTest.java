package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.header.Tag;
import org.rpm4j.image.Image;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Repodata;
import org.rpm4j.repo.Repository;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestRepo;
import org.rpm4j.verify.Keyring;
import org.rpm4j.write.RpmBuilder;

/** Tests that each source of dnf's settings has dnf's effect on the chosen set. */
class DnfSettingsTest {
    @TempDir
    Path work;

    private Path repo;
    private Path root;

    @BeforeEach
    void publish() throws IOException {
        repo = work.resolve("9/repo");
        root = work.resolve("root");
        for (String version : List.of("1", "2"))
            RpmBuilder.of("lib", version, "1").recommends("extra").writeTo(repo);
        RpmBuilder.of("extra", "1", "1").writeTo(repo);
        Repodata.of(repo).write();
    }

    private Path write(String path, String text) throws IOException {
        Path file = root.resolve(path);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    private Path repoFile(String options) throws IOException {
        return write("etc/yum.repos.d/r.repo", "[r]\nbaseurl=" + repo.toUri() + "\n" + options);
    }

    private Run installLib(Object... arguments) {
        return Cli.run("installdep", List.of(arguments), "lib");
    }

    @Test
    void repofrompathIsPartOfTheConfiguration() throws IOException {
        write("etc/dnf/dnf.conf", "[main]\ngpgcheck=1\nexclude=lib-2*\n");
        List<Object> source = List.of(
                "--dnf-root",
                root,
                "--releasever=9",
                "--repofrompath=t," + work + "/$releasever/repo",
                "--disablerepo=*");
        assertThat(Cli.run("installdep", source, "--repo=t", "lib").out())
                .contains("lib-1-1")
                .doesNotContain("lib-2");
        assertThat(Cli.run("download", source, "-C", work.resolve("out"), "lib").status())
                .isNotZero();
        assertThat(Cli.run("download", source, "--setopt=t.gpgcheck=0", "-C", work.resolve("out"), "lib")
                        .status())
                .isZero();
    }

    @Test
    void laterExcludesAddToEarlierOnesUnlessEmpty() throws IOException {
        repoFile("exclude=lib-2*");
        assertThat(installLib("--dnf-root", root, "--setopt=r.exclude=extra").out())
                .contains("lib-1-1")
                .doesNotContain("extra");
        assertThat(installLib("--dnf-root", root, "--setopt=r.excludepkgs=").out())
                .contains("lib-2-1");
        repoFile("");
        write("etc/dnf/libdnf5.conf.d/1.conf", "[main]\nexcludepkgs=lib-2*");
        write("etc/dnf/libdnf5.conf.d/2.conf", "[main]\nexcludepkgs=extra");
        assertThat(installLib("--dnf-root", root).out()).contains("lib-1-1").doesNotContain("extra");
        assertThat(installLib("--dnf-root", root, "-x", "lib-2*", "--disableexcludes=main")
                        .out())
                .contains("lib-2-1");
    }

    @Test
    void weakDependenciesOfARepoFileAreOffUnlessSet() throws IOException {
        Path file = repoFile("");
        assertThat(installLib("--repo", file).out()).contains("lib-2-1").doesNotContain("extra");
        assertThat(installLib("--repo", file, "--setopt=install_weak_deps=1").out())
                .contains("extra");
        assertThat(installLib("--repo", repoFile("[main]\ninstall_weak_deps=1")).out())
                .contains("extra");
    }

    @Test
    void versionLockGivesAWarning() throws IOException {
        repoFile("");
        write("etc/dnf/plugins/versionlock.list", "# Nothing yet\n\n");
        assertThat(installLib("--dnf-root", root).err()).isEmpty();
        write("etc/dnf/plugins/versionlock.list", "lib-0:1-1.*\n");
        assertThat(installLib("--dnf-root", root).err()).contains("versionlock.list: version locks are ignored");
    }

    @Test
    void severalArchitecturesAreEachAccountedFor() {
        List<Object> lock = List.of("--repo", repo, "--format=lock");
        assertThat(installLib(lock, "--arch=x86_64", "--arch=aarch64").err()).contains("--arch x86_64 is ignored");
        assertThat(installLib(lock, "--arch=x86_64,aarch64", "--exclude=lib").err())
                .contains("no complete set for x86_64");
        assertThat(installLib(lock, "--arch=x86_64,aarch64", "--installed", TestData.file("databases/sqlite"))
                        .err())
                .contains("a system of one architecture");
        assertThat(installLib(lock, "--arch=i686", "--public-url=https://example.org/$basearch")
                        .out())
                .contains("https://example.org/i386/lib-2");
        assertThat(installLib(lock, "--public-url=https://example.org/$basearch")
                        .err())
                .contains("$basearch in a URL needs --arch");
    }

    @Test
    void modularPackageWithoutMetadataGivesAWarning() throws IOException {
        Path folder = Files.createDirectory(work.resolve("modular"));
        Files.write(
                folder.resolve("n.rpm"),
                TestPackage.named("n")
                        .header(header -> header.string(Tag.MODULARITY_LABEL.number(), "n:1:1:c"))
                        .bytes());
        assertThat(Cli.run("download", "--repo", folder, "-C", work.resolve("out"), "n")
                        .err())
                .contains("dnf will refuse");
    }

    @Test
    void repoFileBesideARootInheritsFromIt() throws IOException {
        write("etc/dnf/dnf.conf", "[main]\ngpgcheck=1\nexclude=lib-2*\n");
        write("etc/dnf/vars/releasever", "9");
        List<Object> source = List.of(
                "--dnf-root",
                root,
                "--repo",
                Files.writeString(work.resolve("x.repo"), "[x]\nbaseurl=" + work.toUri() + "$releasever/repo"));
        assertThat(installLib(source).out()).contains("lib-1-1").doesNotContain("lib-2");
        assertThat(Cli.run("download", source, "-C", work.resolve("out"), "lib").status())
                .isNotZero();
    }

    @Test
    void sourceComesFromThePartnerOfTheBinarysRepository() throws IOException {
        StringBuilder config = new StringBuilder();
        for (String id : List.of("a", "b")) {
            TestRepo.of("x").writeTo(work.resolve(id));
            TestRepo.of("x.src").writeTo(work.resolve(id + "-source"));
            for (String each : List.of(id, id + "-source"))
                config.append("[%1$s]\nbaseurl=%2$s%1$s\n".formatted(each, work.toUri()));
        }
        Run lock = Cli.run(
                "installdep",
                "--repo",
                Files.writeString(work.resolve("x.repo"), config),
                "--arch=x86_64",
                "--setopt=b.priority=1",
                "--with-sources",
                "--format=lock",
                "x");
        assertThat(lock.out()).as(lock.err()).contains("b-source").doesNotContain("a-source");
    }

    @Test
    void prunedCopyKeepsOnlyCurrentMetadata() throws IOException {
        Object[] copy = {"download", "--repo", repo, "--all", "--prune", "-C", work.resolve("out")};
        Cli.run(copy);
        RpmBuilder.of("more", "1", "1").writeTo(repo);
        Repodata.of(repo).write();
        Cli.run(copy);
        assertThat(work.resolve("out/repo/repodata").toFile().list()).hasSize(4);
    }

    @Test
    void idMayHaveAVariable() throws IOException {
        write("etc/yum.repos.d/r.repo", "[r-$releasever]\nenabled=0\nbaseurl=" + repo.toUri());
        assertThat(installLib("--dnf-root", root, "--releasever=9", "--repo=r-9")
                        .out())
                .contains("lib-2-1");
    }

    @Test
    void imageSuppliesTheKeyThatItsRepositoryNames() throws IOException {
        Path image = work.resolve("image.tar");
        Path key = TestData.file("keys/rsa2048.asc");
        Image.builder()
                .install(Downloads.of(
                        Repository.open(repo.resolve("extra-1-1.noarch.rpm")).packages()))
                .addFile("/usr/share/keys/KEY-9", key)
                .addFile("/etc/yum.repos.d/", repoFile("gpgcheck=1\ngpgkey=file:///usr/share/keys/KEY-$releasever"))
                .writeTo(image);
        assertThat(installLib("--dnf-root", image, "--releasever=9", "--format=lock")
                        .out())
                .contains(Keyring.load(key).keys().get(0).fingerprint());
    }
}
