package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestRepo;

/** Orders source packages of which only some, or none, have been built. */
class SourceOrderTest {
    @TempDir
    Path work;

    private Run run(String command, String... packages) throws IOException {
        return Cli.run(
                List.of(command.split(" ", -1)),
                "--format",
                "names",
                "--repo",
                TestRepo.of(packages).writeTo(work.resolve("repo")));
    }

    @Test
    void sourcesAloneAreOrderedByWhatTheyDeclare() throws IOException {
        String[] sources = {"app.src; requires: lib-devel, gcc", "lib.src; provides: lib, lib-devel", "other.src"};
        Run all = run("buildorder app", sources);
        assertThat(all.lines()).containsExactly("lib", "app");
        assertThat(all.status()).isZero();
        assertThat(all.err()).contains("in that version: gcc", "will require: lib-1-1.src");
        assertThat(run("buildorder --affected lib", sources).lines()).containsExactly("lib", "app");
        Run root = run("builddep app", sources);
        assertThat(root.lines()).containsExactly("lib", "app");
        assertThat(root.err()).contains("nothing provides gcc", "will require: lib-1-1.src");
    }

    @Test
    void newVersionSatisfiesWhatTheOldBinaryDoesNot() throws IOException {
        assertThat(run("buildorder", "app.src; requires: lib >= 2", "lib-2.src", "lib-1")
                        .lines())
                .containsExactly("lib", "app");
    }

    @Test
    void buildConflictChoosesAmongSources() throws IOException {
        assertThat(run(
                                "buildorder app",
                                "app.src; requires: impl; conflicts: old",
                                "a.src; provides: old",
                                "b.src; provides: impl")
                        .lines())
                .containsExactly("b", "app");
    }

    @Test
    void loopWithNoBinariesIsFoundAndCannotBeOrdered() throws IOException {
        String[] sources = {"hen.src; requires: egg", "egg.src; requires: hen", "cook.src; requires: egg", "free.src"};
        assertThat(run("cycles --build", sources).lines()).containsExactlyInAnyOrder("hen", "egg");
        Run order = run("buildorder", sources);
        assertThat(order.lines()).containsExactly("free");
        assertThat(order.status()).isEqualTo(1);
        assertThat(order.err().lines())
                .filteredOn(line -> line.contains("has no binary packages"))
                .hasSize(3);
    }

    @ParameterizedTest
    @CsvSource({"hen, egg", "egg, hen"})
    void loopIsCutWhereBinariesExist(String built, String unbuilt) throws IOException {
        assertThat(run("buildorder", "hen.src; requires: egg", "egg.src; requires: hen", built)
                        .lines())
                .containsExactly(unbuilt, built);
    }

    @Test
    void flavoursAndLinksChangeWithTheirPackage() throws IOException {
        Path file = Files.writeString(work.resolve("deps.xml"), """
                <builddepinfo>
                <package name="auth"><subpkg>auth</subpkg></package>
                <package name="db"><source>db</source><subpkg>db</subpkg></package>
                <package name="db:libs"><source>db</source><pkgdep>auth</pkgdep><subpkg>db</subpkg></package>
                <package name="link"><source>db</source><subpkg>db-doc</subpkg></package>
                <package name="app"><pkgdep>db</pkgdep></package>
                <package name="manual"><pkgdep>db-doc</pkgdep></package>
                </builddepinfo>""");
        assertThat(Cli.run("buildorder", "--repo", file, "--format", "names", "--affected", "auth")
                        .lines())
                .containsExactly("auth", "db:libs", "app");
        for (List<String> command : List.of(List.of("bedepend"), List.of("buildorder", "--affected")))
            assertThat(Cli.run(command, "--repo", file, "--format", "names", "db")
                            .lines())
                    .contains("db:libs", "link", "app", "manual")
                    .doesNotContain("auth");
    }

    @Test
    void dependentsOfAnUnbuiltSourceAreFoundOrNamedInAWarning() throws IOException {
        for (String command : List.of("bedepend lib", "buildorder --affected lib")) {
            Run run = run(
                    command,
                    "lib-2.src",
                    "lib-1",
                    "app.src; requires: (lib >= 2 or x)",
                    "maybe.src; requires: pkgconfig(lib)");
            assertThat(run.lines()).contains("lib", "app").doesNotContain("maybe");
            assertThat(run.err()).contains("may be affected too: maybe-1-1.src");
        }
        assertThat(run("buildorder", "lib-2.src", "lib-1", "app.src; requires: lib")
                        .err())
                .contains("another version", "lib-2-1.src");
    }
}
