package org.rpm4j.installed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.header.TagSelector;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.query.QueryFormat;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.RpmBuilder;

class InstalledSystemTest {
    @TempDir
    Path work;

    @ParameterizedTest
    @ValueSource(strings = {"oci.tar", "oci-zstd.tar", "docker.tar.gz"})
    void imageGivesItsPackagesAndWhatRpmSaysOfItsFiles(String name) throws IOException {
        try (InstalledSystem system = InstalledSystem.open(TestData.file("images/" + name))) {
            assertThat(system.packages())
                    .extracting(InstalledPackage::purl)
                    .containsExactly("pkg:rpm/demo/hello@1.0~rc1-3?arch=noarch&distro=demo-1&epoch=2");
            assertThat(system.ownersOf("/etc/hello.conf")).hasSize(1);
            assertThat(system.changedFiles().stream().map(ChangedFile::toString))
                    .containsExactlyElementsOf(Files.readAllLines(TestData.file("images/rpm-verify.txt")));
        }
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void wrongPlatformDamagedLayerAndNoDatabaseAreErrors() throws IOException {
        Path image = TestData.file("images/oci.tar");
        assertThatThrownBy(() -> InstalledSystem.open(image, "linux/s390x"))
                .hasMessageContaining("no image is for linux/s390x");
        byte[] bytes = Files.readAllBytes(image);
        // The time in a gzip header is covered by nothing but the layer's digest.
        Path altered = Files.write(
                work.resolve("a.tar"),
                Bytes.flipped(bytes, new String(bytes, ISO_8859_1).indexOf("\u001f\u008b\b") + 5, 1));
        assertThatThrownBy(() -> InstalledSystem.open(altered)).hasMessageContaining("digest differs");
        Files.createSymbolicLink(
                Files.createDirectories(work.resolve("root/var/lib")).resolve("rpm"), work);
        database("rpmdb.sqlite", 4096, 1, "");
        assertThatThrownBy(() -> InstalledSystem.open(work.resolve("root")))
                .hasMessageContaining("there is no rpm database");
    }

    /** Has sqlite3 write records of growing sizes, and copies the files while it still has them open. */
    private Path database(String name, int pageSize, int count, String then) throws IOException {
        TestData.program("sqlite3");
        StringBuilder script = new StringBuilder(
                "PRAGMA page_size=" + pageSize
                        + "; PRAGMA journal_mode=WAL; CREATE TABLE Other(x); CREATE TABLE 'Packages' (hnum INTEGER PRIMARY KEY AUTOINCREMENT, blob BLOB NOT NULL); BEGIN;\n");
        for (int i = 0; i < count; i++) {
            try (RpmFile rpm = RpmFile.open(RpmBuilder.of("p" + i, "1", "1")
                    .description("x".repeat(1 + i * i * 47))
                    .writeTo(work.resolve("p.rpm")))) {
                byte[] header = PackageText.bytes(rpm.header().bytes());
                script.append("INSERT INTO Packages VALUES (NULL, x'")
                        .append(HexFormat.of().formatHex(header, 8, header.length))
                        .append("');\n");
            }
        }
        Path live = work.resolve("live");
        Path copy = work.resolve(name);
        script.append("COMMIT; PRAGMA wal_checkpoint(RESTART);\n")
                .append(then)
                .append("\n.shell cp ")
                .append(live)
                .append(' ')
                .append(copy)
                .append("; cp ")
                .append(live)
                .append("-wal ")
                .append(copy)
                .append("-wal\n");
        assertThat(Run.of("sqlite3", live, ".read " + Files.writeString(work.resolve("script"), script))
                        .err())
                .isEmpty();
        return copy;
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 1024, 2048, 4096, 8192, 16_384, 32_768, 65_536})
    void sqliteOfEveryPageSizeHasItsCommitsAndNotTheRest(int pageSize) throws IOException {
        Path file = database(
                "db",
                pageSize,
                45,
                "DELETE FROM Packages WHERE hnum % 3 = 0; INSERT INTO Packages SELECT NULL, blob FROM Packages WHERE hnum = 1;"
                        + " PRAGMA cache_size=1; BEGIN; INSERT INTO Packages SELECT NULL, blob FROM Packages;");
        try (InstalledSystem system = InstalledSystem.open(file)) {
            assertThat(system.packages())
                    .extracting(InstalledPackage::name)
                    .containsExactlyElementsOf(IntStream.concat(
                                    IntStream.range(0, 45).filter(i -> i % 3 != 2), IntStream.of(0))
                            .mapToObj(i -> "p" + i)
                            .toList());
            assertThat(system.damaged()).isEmpty();
        }
    }

    @Test
    void sqliteWithAnUnfinishedTransactionIsRefusedUntilItIsRolledBack() throws IOException {
        Path source = database("db", 512, 20, "");
        Path copy = Files.createDirectories(work.resolve("root/var/lib/rpm")).resolve("rpmdb.sqlite");
        Run.of(
                "sqlite3",
                source,
                "PRAGMA journal_mode=PERSIST; PRAGMA cache_size=1;"
                        + " BEGIN; INSERT INTO Packages SELECT NULL, blob FROM Packages;",
                ".shell cp " + source + " " + copy + "; cp " + source + "-journal " + copy + "-journal");
        for (Path input : List.of(copy, work.resolve("root"))) {
            assertThatThrownBy(() -> names(input)).hasMessageContainingAll("rpmdb.sqlite-journal", "unfinished");
        }
        assertThat(Run.of("sqlite3", copy, "SELECT count(*) FROM Packages").out())
                .isEqualToIgnoringNewLines("20");
        // A journal that has done its work may stay behind, with its start wiped.
        Run.of("sqlite3", copy, "PRAGMA journal_mode=PERSIST; DELETE FROM Packages WHERE hnum = 1");
        assertThat(copy.resolveSibling("rpmdb.sqlite-journal")).isNotEmptyFile();
        assertThat(names(copy)).hasSize(19);
    }

    @Test
    void sqliteOfALaterFormatIsRefused() throws IOException {
        Path file = database("db", 512, 1, "");
        Files.delete(work.resolve("db-wal"));
        Files.write(file, Bytes.flipped(Files.readAllBytes(file), 19, 1));
        assertThat(Run.of("sqlite3", file, "SELECT count(*) FROM Packages").err())
                .isNotEmpty();
        assertThatThrownBy(() -> names(file)).hasMessageContaining("version 3");
    }

    private static List<String> names(Path input) throws IOException {
        try (InstalledSystem system = InstalledSystem.open(input)) {
            return system.packages().stream().map(InstalledPackage::name).toList();
        }
    }

    @Test
    void damagedRecordIsReportedWhileTheRestLoad() throws IOException {
        try (InstalledSystem system = InstalledSystem.open(
                database("db", 4096, 3, "UPDATE Packages SET blob = x'7fffffff00' WHERE hnum = 2;"))) {
            assertThat(system.packages(TagSelector.NEVRA)).hasSize(2);
            assertThat(system.damaged()).singleElement().asString().contains("db#2");
            StringWriter sbom = new StringWriter();
            system.sbom().writeTo(sbom);
            assertThat(sbom.toString()).contains("incomplete");
        }
    }

    @Test
    void realDatabasesListWhatRpmListedAndTheirBillsAreValid() throws IOException {
        Path corpus = TestData.corpus("../rpmdb").getParent();
        TestData.program("jsonschema");
        List<Object> validate = new ArrayList<>(List.of(
                "/usr/bin/python3",
                TestData.root().resolve("rpm-installed/src/test/resources/validate-sbom.py"),
                corpus.resolveSibling("corpus/schemas/cyclonedx")));
        try (Stream<Path> lists = Files.walk(corpus.resolve("rpmdb"))) {
            for (Path expected :
                    lists.filter(file -> file.endsWith("expected.tsv")).toList()) {
                Path copy = work.resolve(expected.getParent().getFileName());
                TestData.copyTree(expected.getParent(), copy);
                Run.of("sh", "-c", "xz -d \"$0\"/*.xz", copy);
                List<String> lines = new ArrayList<>();
                QueryFormat format = QueryFormat.parse("%{NAME}\t%{EPOCH}\t%{VERSION}\t%{RELEASE}\t%{ARCH}");
                try (InstalledSystem system = InstalledSystem.open(copy);
                        OutputStream out = Files.newOutputStream(copy.resolve("bom"))) {
                    system.forEach(TagSelector.ALL, rpm -> lines.add(format.format(rpm)));
                    system.writeSbom(out);
                    assertThat(system.damaged()).as(copy.toString()).isEmpty();
                }
                assertThat(lines).containsExactlyInAnyOrderElementsOf(Files.readAllLines(expected));
                validate.add(copy.resolve("bom"));
            }
        }
        assertThat(Run.of(Map.of(), validate)).isEqualTo(new Run(0, "", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"hash", "btree", "ndb", "sqlite", "manifest"})
    void everyFormatGivesItsPackage(String format) throws IOException {
        try (InstalledSystem system = InstalledSystem.open(TestData.file("databases/" + format))) {
            assertThat(system.packages())
                    .singleElement()
                    .matches(rpm -> rpm.installTime().isPresent())
                    .hasToString("hello-2:1.0~rc1-3.noarch");
        }
    }
}
