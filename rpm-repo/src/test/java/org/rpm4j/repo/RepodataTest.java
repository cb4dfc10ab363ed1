package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestRepo;

class RepodataTest {
    @TempDir
    Path work;

    private Path directory() throws IOException {
        TestData.copyTree(TestData.file("packages/system"), work.resolve("r"));
        Files.copy(TestData.rpm("plain/hello"), work.resolve("r/hello.rpm"));
        return work.resolve("r");
    }

    /**
     * Returns the elements of a list as text, without the layout and without "pre", whose rule createrepo_c has
     * changed.
     */
    private static List<String> elements(Path directory, String kind) throws IOException {
        String href = Files.readString(directory.resolve("repodata/repomd.xml"))
                .replaceFirst("(?s).*href=\"([^\"]*-" + kind + ".xml.gz)\".*", "$1");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(directory.resolve(href)))) {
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
    void contentMatchesCreaterepo() throws IOException {
        TestData.program("createrepo_c");
        Path directory = directory();
        Path theirs = Files.createDirectory(work.resolve("theirs"));
        Run.of("createrepo_c", "--no-database", "--general-compress-type=gz", "-o", theirs, directory);
        Repodata.of(directory).write();
        for (String kind : List.of("primary", "filelists", "other"))
            assertThat(elements(directory, kind)).isEqualTo(elements(theirs, kind));
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void directorySymlinksAreFollowedLikeCreaterepoExceptCycles() throws IOException {
        Path directory = Files.createDirectory(work.resolve("r"));
        Path pool = Files.createDirectory(work.resolve("pool"));
        Files.copy(TestData.rpm("plain/hello"), pool.resolve("hello.rpm"));
        Files.createSymbolicLink(directory.resolve("Packages"), pool);
        Files.createSymbolicLink(directory.resolve("latest"), Path.of("."));
        Files.createSymbolicLink(pool.resolve("back"), directory);
        assertThat(Repodata.of(pool.resolve("../r")).write()).hasToString("1 package listed, 1 read, 0 left out");
        assertThat(elements(directory, "primary")).contains("location href=\"Packages/hello.rpm\">");
    }

    @Test
    void wrongDocumentIsRefusedBeforeAnythingIsWritten() throws IOException {
        Path directory = directory();
        Path xml = TestData.file("repo/updateinfo.xml");
        assertThatThrownBy(() -> Repodata.of(directory)
                        .modules(Files.writeString(work.resolve("m"), "<comps/>"))
                        .write())
                .hasMessageContaining("no modulemd document");
        assertThatThrownBy(() -> Repodata.of(directory).groups(xml).write()).hasMessageContaining("expected <comps>");
        assertThatThrownBy(() -> Repodata.of(directory).advisories(work).write())
                .hasMessageContaining("not a regular file");
        assertThat(directory.resolve("repodata")).doesNotExist();
        Repodata.of(directory)
                .advisories(xml)
                .modules(Files.writeString(work.resolve("m"), TestRepo.stream("m:1", true, "")))
                .write();
        assertThat(directory.resolve("repodata/repomd.xml"))
                .content()
                .contains("-modules.yaml.gz", "-updateinfo.xml.gz");
    }

    @Test
    void concurrentRunOnOneDirectoryIsRejected() throws IOException {
        Path directory = directory();
        Repodata.Result first = Repodata.of(directory)
                .signWith(index -> {
                    assertThatThrownBy(() -> Repodata.of(directory)
                                    .waitAtMost(Duration.ZERO)
                                    .write())
                            .hasMessageContaining("another run");
                    return index;
                })
                .write();
        assertThat(Repository.open(directory).packages()).hasSize(first.listed());
    }

    @Test
    void updateReadsWhatChangedAndKeepsTheGroups() throws IOException {
        Path directory = directory();
        Repodata.of(directory)
                .groups(Files.writeString(work.resolve("c.xml"), "<comps><group><id>g</id></group></comps>"))
                .write();
        List<String> before = elements(directory, "primary");
        assertThat(Repodata.of(directory).update().write().read()).isZero();
        assertThat(elements(directory, "primary")).isEqualTo(before);
        Files.copy(TestData.rpm("plain/empty"), directory.resolve("new.rpm"));
        byte[] whole = Files.readAllBytes(TestData.rpm("plain/hello"));
        Files.write(directory.resolve("cut.rpm"), Arrays.copyOf(whole, whole.length - 1));
        Repodata.Result result = Repodata.of(directory).update().zstd().write();
        assertThat(result.read()).isOne();
        assertThat(result.errors().toString()).contains("cut.rpm", "truncated");
        assertThat(Repository.open(directory).packages()).hasSize(result.listed());
        assertThat(Resolver.of(List.of(Repository.open(directory)))
                        .install("@g")
                        .problems())
                .isEmpty();
    }

    @Test
    void signatureChangesWithItsIndexAndAFailureLeavesTheOld() throws IOException {
        Path directory = directory();
        Repodata.of(directory).signWith(index -> index).write();
        Repodata.of(directory).zstd().signWith(index -> index).write();
        assertThatThrownBy(() -> Repodata.of(directory)
                        .signWith(index -> {
                            throw new IOException("no key");
                        })
                        .write())
                .hasMessage("no key");
        assertThat(directory.resolve("repodata/repomd.xml.asc"))
                .hasSameBinaryContentAs(directory.resolve("repodata/repomd.xml"))
                .content()
                .contains(".zst");
        assertThat(directory.resolve("repodata")).isDirectoryNotContaining(Files::isSymbolicLink);
        Repodata.of(directory).write();
        assertThat(directory.resolve("repodata/repomd.xml.asc")).doesNotExist();
    }
}
