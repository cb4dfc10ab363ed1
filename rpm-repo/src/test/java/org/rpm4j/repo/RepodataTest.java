package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

class RepodataTest {
    @TempDir
    Path work;

    private Path folder() throws IOException {
        TestData.copyTree(TestData.file("packages/system"), work.resolve("r"));
        Files.copy(TestData.rpm("plain/hello"), work.resolve("r/hello.rpm"));
        return work.resolve("r");
    }

    /**
     * Returns the elements of a list as text, without the layout and without "pre", whose rule createrepo_c has
     * changed.
     */
    private static List<String> elements(Path folder, String kind) throws IOException {
        String href = Files.readString(folder.resolve("repodata/repomd.xml"))
                .replaceFirst("(?s).*href=\"([^\"]*-" + kind + ".xml.gz)\".*", "$1");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(folder.resolve(href)))) {
            return Stream.of(new String(in.readAllBytes(), UTF_8)
                            .replaceAll(" pre=\"1\"|</[^>]*>|/(?=>)", "")
                            .replace("&gt;", ">")
                            .split("<", -1))
                    .map(String::strip)
                    .sorted()
                    .toList();
        }
    }

    @Test
    void contentIsCreaterepos() throws IOException {
        TestData.program("createrepo_c");
        Path folder = folder();
        Path theirs = Files.createDirectory(work.resolve("theirs"));
        Run.of("createrepo_c", "--no-database", "--general-compress-type=gz", "-o", theirs, folder);
        Repodata.of(folder).write();
        for (String kind : List.of("primary", "filelists", "other"))
            assertThat(elements(folder, kind)).isEqualTo(elements(theirs, kind));
    }

    @Test
    void linksToFoldersAreFollowedAsByCreaterepoButNotInACircle() throws IOException {
        Path folder = Files.createDirectory(work.resolve("r"));
        Path pool = Files.createDirectory(work.resolve("pool"));
        Files.copy(TestData.rpm("plain/hello"), pool.resolve("hello.rpm"));
        Files.createSymbolicLink(folder.resolve("Packages"), pool);
        Files.createSymbolicLink(folder.resolve("latest"), Path.of("."));
        Files.createSymbolicLink(pool.resolve("back"), folder);
        assertThat(Repodata.of(pool.resolve("../r")).write()).hasToString("1 packages listed, 1 read, 0 left out");
        assertThat(elements(folder, "primary")).contains("location href=\"Packages/hello.rpm\">");
    }

    @Test
    void wrongDocumentIsRefusedBeforeAnythingIsWritten() throws IOException {
        Path folder = folder();
        Path xml = TestData.file("repo/updateinfo.xml");
        assertThatThrownBy(() -> Repodata.of(folder)
                        .modules(Files.writeString(work.resolve("m"), "<comps/>"))
                        .write())
                .hasMessageContaining("no modulemd document");
        assertThatThrownBy(() -> Repodata.of(folder).groups(xml).write()).hasMessageContaining("expected <comps>");
        assertThatThrownBy(() -> Repodata.of(folder).advisories(work).write())
                .hasMessageContaining("not a regular file");
        assertThat(folder.resolve("repodata")).doesNotExist();
        Repodata.of(folder)
                .advisories(xml)
                .modules(Files.writeString(work.resolve("m"), TestRepo.stream("m:1", true, "")))
                .write();
        assertThat(folder.resolve("repodata/repomd.xml")).content().contains("-modules.yaml.gz", "-updateinfo.xml.gz");
    }

    @Test
    void secondRunOnOneFolderIsRefused() throws IOException {
        Path folder = folder();
        Repodata.Result first = Repodata.of(folder)
                .signWith(index -> {
                    assertThatThrownBy(() -> Repodata.of(folder).write()).hasMessageContaining("another run");
                    return index;
                })
                .write();
        assertThat(Repository.open(folder).packages()).hasSize(first.listed());
    }

    @Test
    void updateReadsWhatChangedAndKeepsTheGroups() throws IOException {
        Path folder = folder();
        Repodata.of(folder)
                .groups(Files.writeString(work.resolve("c.xml"), "<comps><group><id>g</id></group></comps>"))
                .write();
        List<String> before = elements(folder, "primary");
        assertThat(Repodata.of(folder).update().write().read()).isZero();
        assertThat(elements(folder, "primary")).isEqualTo(before);
        Files.copy(TestData.rpm("plain/empty"), folder.resolve("new.rpm"));
        byte[] whole = Files.readAllBytes(TestData.rpm("plain/hello"));
        Files.write(folder.resolve("cut.rpm"), Arrays.copyOf(whole, whole.length - 1));
        Repodata.Result result = Repodata.of(folder).update().zstd().write();
        assertThat(result.read()).isOne();
        assertThat(result.errors().toString()).contains("cut.rpm", "truncated");
        assertThat(Repository.open(folder).packages()).hasSize(result.listed());
        assertThat(Resolver.of(List.of(Repository.open(folder))).install("@g").problems())
                .isEmpty();
    }

    @Test
    void signatureChangesWithItsIndexAndAFailureLeavesTheOld() throws IOException {
        Path folder = folder();
        Repodata.of(folder).signWith(index -> index).write();
        Repodata.of(folder).zstd().signWith(index -> index).write();
        assertThatThrownBy(() -> Repodata.of(folder)
                        .signWith(index -> {
                            throw new IOException("no key");
                        })
                        .write())
                .hasMessage("no key");
        assertThat(folder.resolve("repodata/repomd.xml.asc"))
                .hasSameBinaryContentAs(folder.resolve("repodata/repomd.xml"))
                .content()
                .contains(".zst");
        assertThat(folder.resolve("repodata")).isDirectoryNotContaining(Files::isSymbolicLink);
        Repodata.of(folder).write();
        assertThat(folder.resolve("repodata/repomd.xml.asc")).doesNotExist();
    }
}
