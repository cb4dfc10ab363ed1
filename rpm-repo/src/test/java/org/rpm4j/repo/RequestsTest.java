package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.testkit.TestRepo;

/** The expected sets are those of dnf 4.14. */
class RequestsTest {
    private static final String COMPS = """
            <!DOCTYPE comps PUBLIC "-//Red Hat, Inc.//DTD Comps info//EN" "comps.dtd">
            <comps><group><id>core</id><name>Core Tools</name><packagelist>
            <packagereq type="mandatory">a</packagereq><packagereq type="optional">b</packagereq>
            <packagereq type="default">gone</packagereq><packagereq type="conditional" requires="a">c</packagereq>
            <packagereq type="conditional" requires="b">d</packagereq></packagelist></group>
            <environment><id>small</id><grouplist><groupid>core</groupid></grouplist></environment></comps>
            """;

    @TempDir
    Path work;

    private Resolver.Builder over(TestRepo repo) throws IOException {
        return Resolver.builder(List.of(Repository.open(repo.writeTo(Files.createTempDirectory(work, "r")))))
                .arch("x86_64");
    }

    private static String set(Resolution result) {
        assertThat(result.problems()).isEmpty();
        return result.packages().stream()
                .map(pkg -> pkg.toString().replace("-1.x86_64", ""))
                .sorted()
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tool-17 / tool-17-5                                            | tool-17 | tool-17-5
            k1 / k2 / k33                                                  | k?      | k1-1 k2-1
            k1 / k2 / k3                                                   | k[!2]   | k1-1 k3-1
            foo / foo-devel                                                | foo-*   | foo-devel-1
            old / new; obsoletes: old < 2                                  | old     | new-1
            a; provides: j = 11 / b; provides: j = 17 / c; provides: j     | j       | b-1
            a; files: /usr/share/x/y                                       | */x/y   | a-1
            t; requires: c, x / a; provides: c / z; provides: c / x-1; requires: z / x-2; requires: z | t | t-1 x-2 z-1
            k-1; provides: installonlypkg(kernel) / k-2; provides: installonlypkg(kernel) / t; requires: k = 1, k = 2 | t | k-1 k-2 t-1
            """)
    void requestsMeanWhatTheyMeanToDnf(String packages, String request, String expected) throws IOException {
        assertThat(set(over(TestRepo.of(packages.split(" / ", -1))).build().install(request)))
                .isEqualTo(expected);
    }

    @Test
    void brokenPackageIsNotReplacedByItsI686Build() throws IOException {
        Resolver resolver = over(TestRepo.of("hard; requires: b", "soft; recommends: b", "b; requires: nope", "b.i686"))
                .weakDependencies(true)
                .build();
        assertThat(resolver.install("hard").problems().toString()).contains("nope");
        assertThat(set(resolver.install("soft"))).isEqualTo("soft-1");
    }

    @Test
    void groupsAndStreamsSurviveTheCatalog() throws IOException {
        TestRepo repo = TestRepo.of("a", "b", "c", "d", "n-1", "n-2; requires: lib", "lib-5")
                .with("group", COMPS)
                .with(
                        "modules",
                        TestRepo.stream("n:2.10", false, "lib: []", "n-2")
                                + TestRepo.stream("lib:5", false, "", "lib-5"));
        Catalog catalog = Catalog.at(work.resolve("c.db"));
        Repository loaded = Repository.open(repo.writeTo(work.resolve("r")));
        catalog.change(editor -> editor.put("r", List.of(loaded)));
        for (List<Repository> repos : List.of(List.of(loaded), catalog.repositories())) {
            Resolver plain = Resolver.of(repos);
            for (String request : List.of("@core", "@core tools", "@small", "@^small"))
                assertThat(set(plain.install(request))).isEqualTo("a-1 c-1");
            assertThat(plain.install("@core").warnings()).containsExactly("@core names gone, which is not available");
            assertThat(plain.install("@cor").problems().toString()).contains("no module, group", "core");
            assertThat(set(plain.install("n"))).isEqualTo("n-1");
            assertThat(plain.install("lib").problems().toString()).contains("module stream lib:5");
            assertThat(set(plain.install("n-2-1.x86_64"))).isEqualTo("lib-5 n-2");
            assertThat(plain.find("n")).hasSize(2);
            assertThat(plain.check()).isEmpty();
            assertThat(set(Resolver.builder(repos)
                            .enableStream("n", "2.10")
                            .build()
                            .install("n")))
                    .isEqualTo("lib-5 n-2");
            assertThatThrownBy(Resolver.builder(repos).enableStream("n", "2.1")::build)
                    .hasMessageContaining("n has 2.10");
        }
    }

    @Test
    void problemsNameWhatIsThereButCannotBeUsed() throws IOException {
        TestRepo repo = TestRepo.of("a; requires: c", "k1; provides: c");
        assertThat(over(repo).exclude("k?").build().install("a").problems().toString())
                .contains("k1-1-1.x86_64 is excluded");
        assertThat(set(over(repo).given(Dependency.parse("c")).build().install("a")))
                .isEqualTo("a-1");
        assertThatThrownBy(over(repo).arch("amd64")::build).hasMessageContaining("no package fits");
        Repository tied = Repository.open(TestRepo.of("a.x86_64", "a.aarch64").writeTo(work.resolve("tie")));
        assertThat(Resolver.of(List.of(tied)).warnings().toString()).contains("aarch64, x86_64");
    }
}
