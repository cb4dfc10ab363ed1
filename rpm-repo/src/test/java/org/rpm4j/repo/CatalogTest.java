package org.rpm4j.repo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.internal.sql.Sql;
import org.rpm4j.repo.internal.sql.Sqlite;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestRepo;

class CatalogTest {
    @TempDir
    Path work;

    private Path file;
    private Catalog catalog;
    private Repository original;

    /** Runs in a separate JVM: replaces a repository, prints a line, and waits inside the transaction to be killed. */
    public static void main(String[] args) throws IOException {
        Catalog.at(Path.of(args[0])).change(editor -> {
            editor.put("os", List.of(Repository.open(Path.of(args[1]))));
            System.out.println("midway");
            System.in.transferTo(OutputStream.nullOutputStream());
        });
    }

    @BeforeEach
    void fill() throws IOException {
        file = work.resolve("my catalog é.db");
        catalog = Catalog.at(file);
        original = Repository.loader()
                .name("os")
                .open(TestRepo.of(
                                "app; requires: /usr/share/data, (lib >= 2 or x); recommends: y",
                                "app.src",
                                "lib-2",
                                "data; files: /usr/share/data, /usr/share/more")
                        .writeTo(work.resolve("os")));
        catalog.change(editor -> editor.put("os", List.of(original)));
    }

    private long number(String query) throws Exception {
        try (Connection connection = Sqlite.connect(file, "mode=rw", "test")) {
            return new Sql(connection).number(query);
        }
    }

    private static List<Object> facts(Repository repository) {
        return repository.packages().stream()
                .<Object>map(pkg -> List.of(
                        pkg.nevra(),
                        pkg.summary(),
                        pkg.license(),
                        pkg.sourceRpm(),
                        pkg.location(),
                        pkg.checksum(),
                        pkg.repository(),
                        Arrays.stream(DependencyKind.values())
                                .map(pkg::dependencies)
                                .toList()))
                .toList();
    }

    @Test
    void resultsMatchTheOriginalRepositoryAndPlainSqlWorks() throws Exception {
        assertThat(facts(catalog.repositories().get(0))).isEqualTo(facts(original));
        assertThat(Repos.brief(Resolver.of(catalog.repositories()).install("app", "/usr/share/more")))
                .containsExactly("data", "lib-2", "app");
        assertThat(number("SELECT count(*) FROM package p JOIN dependency d ON d.package ="
                        + " p.id JOIN file f ON f.path = d.name WHERE p.name = 'app' AND"
                        + " d.kind = 'requires'"))
                .isEqualTo(1);
        assertThat(work.toFile().list()).hasSize(2);
    }

    @Test
    void settingsAndNotesSurviveAReimport() throws IOException {
        catalog.change(editor -> {
            editor.setPriority("os", 5);
            editor.setEnabled("os", false);
            editor.setMaintainer("os", "app", "x'); DROP TABLE package; --");
            editor.setMaintenanceLevel("os", "app", 2);
        });
        List<Repository> stale = catalog.repositories(List.of("os"));
        catalog.change(editor -> editor.put("os", List.of(original)));
        assertThat(catalog.entries())
                .singleElement()
                .matches(entry -> entry.priority() == 5 && !entry.isEnabled() && entry.binaryCount() == 3);
        assertThat(catalog.repositories()).isEmpty();
        assertThat(catalog.maintenance("os").get("app")).hasToString("x'); DROP TABLE package; --, level 2");
        assertThatThrownBy(() -> Resolver.of(stale)).hasMessageContaining("load it again");
    }

    @Test
    void failedChangeLeavesNothingBehind() throws IOException {
        assertThatThrownBy(() -> catalog.change(editor -> {
                    editor.put("second", List.of(original));
                    editor.setMaintainer("os", "ap", "x");
                }))
                .hasMessageContaining("did you mean app?");
        assertThat(catalog.entries()).hasSize(1);
        assertThat(catalog.revision()).isEqualTo(1);
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void killedImportLeavesTheCatalogIntactAndDoesNotBlockReaders() throws Exception {
        Path large = TestRepo.generated(5000).writeTo(work.resolve("large"));
        Process importer = new ProcessBuilder(
                        Run.java(
                                        CatalogTest.class.getName(),
                                        Files.createSymbolicLink(work.resolve("link"), file),
                                        large)
                                .stream()
                                .map(String::valueOf)
                                .toList())
                .start();
        try {
            assertThat(importer.inputReader(UTF_8).readLine()).isEqualTo("midway");
            assertThat(facts(catalog.repositories().get(0))).isEqualTo(facts(original));
        } finally {
            importer.destroyForcibly().waitFor();
        }
        assertThat(facts(catalog.repositories().get(0))).isEqualTo(facts(original));
        assertThat(number("SELECT count(*) FROM pragma_integrity_check WHERE integrity_check = 'ok'"))
                .isEqualTo(1);
        catalog.change(editor -> editor.remove("os"));
        assertThat(number("SELECT count(*) FROM file")).isZero();
    }

    @Test
    void newerOrForeignFileIsRefusedUntouched() throws Exception {
        for (Map.Entry<String, String> damage : List.of(
                Map.entry("user_version = 4", "format 4, from a newer rpm4j"),
                Map.entry("application_id = 0", "not a catalog"))) {
            try (Connection connection = Sqlite.connect(file, "mode=rw", "test")) {
                new Sql(connection).run("PRAGMA " + damage.getKey());
            }
            byte[] before = Files.readAllBytes(file);
            assertThatThrownBy(catalog::entries)
                    .isInstanceOf(RpmFormatException.class)
                    .hasMessageContaining(damage.getValue());
            assertThatThrownBy(() -> catalog.change(editor -> editor.remove("os")))
                    .hasMessageContaining(damage.getValue());
            assertThat(file).hasBinaryContent(before);
        }
        Files.writeString(file, "some notes of mine, which are not a database at all");
        assertThatThrownBy(() -> catalog.change(editor -> {})).isInstanceOf(RpmFormatException.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM ready",
                "UPDATE ready SET content = substr(content, 1, 99)",
                "UPDATE ready SET content = x''",
                "UPDATE ready SET content = zeroblob(999)"
            })
    void unusableIndexFallsBackToRows(String damage) throws Exception {
        List<Object> indexed = facts(catalog.repositories().get(0));
        try (Connection connection = Sqlite.connect(file, "mode=rw", "test")) {
            new Sql(connection).run(damage);
        }
        assertThat(facts(catalog.repositories().get(0))).isEqualTo(indexed).isEqualTo(facts(original));
        assertThat(Repos.brief(Resolver.of(catalog.repositories()).install("app")))
                .containsExactlyInAnyOrder("app", "data", "lib-2");
    }

    @Test
    void indexIsNotUsedForOtherRows() throws Exception {
        try (Connection connection = Sqlite.connect(file, "mode=rw", "test")) {
            new Sql(connection).run("DELETE FROM package WHERE name = 'lib'");
        }
        assertThat(Repos.brief(catalog.repositories().get(0).packages())).containsExactly("app", "app.src", "data");
    }

    @Test
    void errorNamesThePathThatHasNoCatalog() throws IOException {
        assertThatThrownBy(Catalog.at(work.resolve("absent.db"))::entries)
                .hasMessageContainingAll("absent.db", "no catalog here");
        assertThatThrownBy(Catalog.at(Files.createFile(work.resolve("empty.db")))::entries)
                .hasMessageContainingAll("empty.db", "is empty");
        assertThatThrownBy(Catalog.at(Files.writeString(work.resolve("text.db"), "text".repeat(200)))::entries)
                .hasMessageContainingAll("text.db", "not a catalog");
        assertThatThrownBy(() -> Catalog.at(work.resolve("no/such.db")).change(editor -> {}))
                .hasMessageContaining("directory does not exist");
    }

    @Test
    void invalidEditChangesNothing() throws IOException {
        long revision = catalog.revision();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> catalog.change(editor -> editor.put(" ", List.of(original))));
        assertThatIllegalArgumentException().isThrownBy(() -> catalog.change(editor -> editor.put("os", List.of())));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> catalog.change(editor -> editor.setMaintenanceLevel("os", "app", 5)));
        assertThat(catalog.revision()).isEqualTo(revision);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x'00000001'", "x'000000017fffffff'", "x'00000001ffffffff'", "x''"})
    void errorNamesTheDamagedRow(String packed) throws Exception {
        try (Connection connection = Sqlite.connect(file, "mode=rw", "test")) {
            new Sql(connection).run("DELETE FROM ready");
            new Sql(connection).run("UPDATE package SET packed = " + packed + " WHERE name = 'lib'");
        }
        assertThatThrownBy(catalog::repositories).hasMessageContaining("the row of lib-2-1.x86_64 is damaged");
    }

    @Test
    void vendorSurvivesWithoutTheIndex() throws Exception {
        Path primary = Files.writeString(
                work.resolve("primary.xml"),
                TestRepo.of("a").primaryXml().replace("<format>", "<format><rpm:vendor>Other</rpm:vendor>"));
        Repository withVendor = Repository.open(primary);
        Path path = work.resolve("vendor.db");
        Catalog.at(path).change(editor -> editor.put("r", List.of(withVendor)));
        try (Connection connection = Sqlite.connect(path, "mode=rw", "test")) {
            new Sql(connection).run("DELETE FROM ready");
        }
        assertThat(Catalog.at(path).repositories().get(0).packages().get(0).data.vendor())
                .isEqualTo("Other");
    }
}
