package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.Repodata;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.RpmPackage;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.RpmBuilder;

class RepodataEditTest {
    @TempDir
    Path work;

    private Path pkg(String name, Path directory) throws IOException {
        return RpmBuilder.of(name, "1", "1")
                .addFile("/opt/" + name, new byte[1])
                .writeTo(directory);
    }

    private List<String> names() throws IOException {
        return Repository.open(work.resolve("repo")).packages().stream()
                .map(RpmPackage::name)
                .toList();
    }

    @Test
    void packagesAreAddedAndRemovedWithoutTheOthersOnDisk() throws IOException {
        Path repo = Files.createDirectory(work.resolve("repo"));
        Repodata.edit(repo)
                .add(pkg("a", work), "x/a.rpm")
                .add(pkg("b", work), "x/b.rpm")
                .write();
        Files.delete(pkg("a", work));
        Repodata.Result result = Repodata.edit(repo)
                .add(pkg("c", work), "c.rpm")
                .remove("x/b.rpm")
                .remove("z.rpm")
                .write();
        assertThat(names()).containsExactly("a", "c");
        assertThat(result.warnings()).containsExactly("z.rpm was not listed");
        assertThat(Cli.run(List.of("provides", "/opt/a", "--repo", repo)).out()).contains("a-1-1");
        assertThatThrownBy(Repodata.edit(repo)
                        .remove("c.rpm")
                        .add(Files.writeString(work.resolve("bad.rpm"), "x"), "bad.rpm")::write)
                .isInstanceOf(RpmFormatException.class);
        assertThat(names()).containsExactly("a", "c");
    }

    @Test
    void recordsAndTagsOfOtherToolsAreKept() throws IOException {
        Path repo = work.resolve("repo");
        pkg("a", repo);
        Run.of(TestData.program("createrepo_c"), "--database", "--distro=cpe:/o:x,X", repo);
        Run.of("modifyrepo_c", Files.writeString(work.resolve("productid"), "certificate"), repo.resolve("repodata"));
        assertThat(Repodata.of(repo).update().write().warnings()).anyMatch(warning -> warning.startsWith("primary_db"));
        Repodata.of(repo).write();
        Repodata.of(repo).write();
        assertThat(repo.resolve("repodata/repomd.xml")).content().contains("type=\"productid\"", "cpeid=\"cpe:/o:x\"");
        assertThat(repo.resolve("repodata")).isDirectoryContaining("glob:**productid*");
    }

    @Test
    void moduleFilesAreFoundAsByCreaterepo() throws IOException {
        Path repo = work.resolve("repo");
        pkg("a", repo.resolve("sub"));
        for (String name : List.of("one", "two"))
            Files.writeString(
                    repo.resolve("sub/" + name + ".modulemd.yaml"),
                    "document: modulemd\nversion: 2\ndata: {name: " + name
                            + ", stream: s, version: 1, context: c, arch: x86_64}\n");
        Repodata.of(repo).write();
        assertThat(Cli.run(List.of("installdep", "a", "--repo", repo, "--module", "one:s", "--module", "two:s"))
                        .status())
                .isZero();
    }

    @Test
    void writersWaitForEachOther() throws Exception {
        Path repo = work.resolve("repo");
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            for (Future<Repodata.Result> result : pool.invokeAll(Stream.of("a", "b", "c", "d")
                    .<Callable<Repodata.Result>>map(name -> () -> {
                        pkg(name, repo);
                        return Repodata.of(repo).write();
                    })
                    .toList())) assertThat(result.get().errors()).isEmpty();
        } finally {
            pool.shutdown();
        }
        assertThat(names()).containsExactly("a", "b", "c", "d");
    }

    @Test
    void packagesOnAnotherServerKeepTheirBaseUrl() throws IOException {
        Path repo = work.resolve("repo");
        pkg("a", repo);
        Run.of(TestData.program("createrepo_c"), "--baseurl", "http://127.0.0.1:9/x", repo);
        Repodata.edit(repo).add(pkg("b", work), "b.rpm").write();
        assertThat(Repository.open(repo).packages().get(0).location().toString())
                .contains("http://127.0.0.1:9/x/a-1-1.noarch.rpm");
        assertThat(Repodata.of(repo).update().write().listed()).isOne();
    }

    @Test
    void largeAdvisoriesAndUploadsWithAnyNameAreAccepted() throws IOException {
        Path upload = Files.move(pkg("a", work), work.resolve("upload"));
        assertThat(Repository.open(upload).packages()).hasSize(1);
        Path updates = Files.writeString(
                work.resolve("u.xml"), "<updates>" + "<update><id>U</id></update>".repeat(200_000) + "</updates>");
        assertThat(Repodata.edit(work)
                        .add(upload, "a.rpm")
                        .advisories(updates)
                        .write()
                        .listed())
                .isOne();
    }
}
