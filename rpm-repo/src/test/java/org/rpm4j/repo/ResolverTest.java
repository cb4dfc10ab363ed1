package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rpm4j.repo.Repos.brief;
import static org.rpm4j.repo.Repos.resolver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.testkit.Hostile;
import org.rpm4j.testkit.TestRepo;

class ResolverTest {
    @Test
    void choosesByArchitectureVersionAndName() throws IOException {
        assertThat(brief(resolver(
                                "app; requires: lib, mta",
                                "lib-3.i686",
                                "lib-2",
                                "lib-1",
                                "lib-9.aarch64",
                                "sendmail; provides: mta",
                                "exim; provides: mta")
                        .install("app")))
                .containsExactly("lib-2", "exim", "app");
    }

    @Test
    void forcedChoicesComeFirstAndThenHints() throws IOException {
        String[] mailers = {
            "exim; provides: mta",
            "postfix; provides: mta",
            "sendmail; provides: mta; enhances: b",
            "a; requires: mta, tool",
            "tool; requires: postfix",
            "b; requires: mta",
            "c; requires: mta; suggests: postfix"
        };
        assertThat(brief(resolver(mailers).install("a"))).containsExactly("postfix", "tool", "a");
        assertThat(brief(resolver(mailers).install("b"))).containsExactly("sendmail", "b");
        assertThat(brief(resolver(mailers).install("c"))).containsExactly("postfix", "c");
        assertThat(brief(Repos.builder(mailers).prefer("send*").build().install("c")))
                .containsExactly("sendmail", "c");
        assertThat(brief(Repos.builder(mailers).exclude("postfix").build().install("c")))
                .containsExactly("exim", "c");
    }

    @Test
    void lowerPriorityNumberWinsAndATieGoesToTheNewest() throws IOException {
        Repository base = Repos.of("base", "a-1", "b");
        Repository updates = Repos.of("updates", "a-2", "b");
        assertThat(Resolver.of(List.of(base, updates)).install("a", "b").countsByRepository())
                .isEqualTo(Map.of("base", 1L, "updates", 1L));
        assertThat(brief(Resolver.of(List.of(updates, base.withPriority(1))).install("a")))
                .containsExactly("a");
        assertThat(brief(Resolver.of(List.of(updates, base.withPriority(1))).install("a > 1")))
                .containsExactly("a-2");
    }

    @Test
    void allowsOneVersionPerNameExceptForMultilib() throws IOException {
        Resolver resolver = resolver("lib-1", "lib-2", "lib-1.i686", "lib-2.i686");
        assertThat(resolver.install("lib-1", "lib.i686").packages())
                .hasSize(2)
                .allMatch(pkg -> pkg.evr().version().equals("1"));
        assertThat(resolver.install("lib-1-1.x86_64", "lib-0:2-1.x86_64").problems())
                .singleElement()
                .asString()
                .contains("only one of");
    }

    @Test
    void greedyFailureFallsBackToSatAndStaysMinimal() throws IOException {
        Resolver resolver = resolver(
                "app; requires: x",
                "a; provides: x; requires: y, z",
                "b; provides: x; requires: y",
                "y1; provides: y; conflicts: z1, z2",
                "y2; provides: y; conflicts: z1, z2",
                "z1; provides: z",
                "z2; provides: z");
        assertThat(brief(resolver.install("app"))).containsExactly("y1", "b", "app");
        assertThat(resolver.install("a").isComplete()).isFalse();
    }

    @Test
    void failureGivesTheChainAndThePartialGraph() throws IOException {
        Resolution result = resolver("app; requires: lib, shell", "lib; requires: gone >= 2", "gone-1", "shell")
                .install("app");
        Problem problem = result.problems().get(0);
        assertThat(problem.message())
                .isEqualTo(
                        "app-1-1.x86_64 requires lib, from lib-1-1.x86_64; lib-1-1.x86_64: nothing provides gone >= 2");
        assertThat(problem.requested()).contains(result.roots().get(0));
        assertThat(brief(result)).containsExactly("lib", "shell", "app");
    }

    @Test
    void unknownNameSuggestsSimilarNames() throws IOException {
        Resolver resolver = resolver("bash", "bash-completion", "zsh");
        assertThat(resolver.install("bahs").problems())
                .singleElement()
                .asString()
                .endsWith("did you mean bash?");
        assertThatThrownBy(() -> resolver.binary("complet"))
                .isInstanceOf(UnknownPackageException.class)
                .hasMessageContaining("bash-completion");
    }

    @Test
    void weakDependenciesComeOnRequestAndNeverFail() throws IOException {
        String[] packages = {
            "app; recommends: nice, broken, rival, absent; suggests: extra",
            "nice; requires: lib",
            "lib",
            "broken; requires: absent",
            "rival; conflicts: app",
            "extra",
            "plugin; supplements: (app and lib)",
            "other; supplements: (app and extra)"
        };
        assertThat(brief(resolver(packages).install("app"))).containsExactly("app");
        Resolution result =
                Repos.builder(packages).weakDependencies(true).build().install("app");
        assertThat(brief(result)).containsExactlyInAnyOrder("app", "nice", "lib", "plugin");
        assertThat(result.why("plugin").orElseThrow()).extracting(Link::kind).containsExactly(Link.Kind.WEAK);
    }

    @Test
    void elseBranchIsTakenRatherThanItsCondition() throws IOException {
        assertThat(brief(resolver("app; requires: (x if a else z)", "a", "x", "z")
                        .install("app")))
                .containsExactly("z", "app");
    }

    @Test
    void solverStopsAtItsConflictLimit() throws IOException {
        assertThat(resolver(Hostile.pigeons().toArray(String[]::new))
                        .install("all")
                        .problems())
                .singleElement()
                .asString()
                .contains("withSolverConflicts");
    }

    @Test
    void settingsThatContradictEachOtherAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Repos.builder("a").enableStream("m", "1").enableStream("m", "2"))
                .withMessageContaining("only one stream");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Repos.builder("a").enableStream("m", "1").allStreams().build())
                .withMessageContaining("some module streams or all");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Repos.builder("a").given(Dependency.parse("(b or c)")))
                .withMessageContaining("rich");
    }

    @Test
    void fileListsDeletedAfterLoadingAreNotTreatedAsEmpty(@TempDir Path directory) throws IOException {
        Resolver resolver = Resolver.of(
                List.of(Repository.open(TestRepo.of("a; files: /usr/share/a").writeTo(directory))));
        Path lists = Files.write(directory.resolve("repodata/filelists.xml.gz"), new byte[3]);
        assertThat(resolver.install("/usr/share/a").problems())
                .singleElement()
                .asString()
                .contains("file lists");
        assertThatThrownBy(() -> resolver.providers(Dependency.named("/usr/share/a")))
                .hasMessageContaining("checksum");
        Files.delete(lists);
        assertThat(resolver.install("/usr/share/a").isComplete()).isFalse();
        assertThat(resolver.warnings()).asString().contains("listed but absent");
    }
}
