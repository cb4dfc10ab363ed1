package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rpm4j.repo.Repos.brief;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.rpm4j.dependency.Dependency;

class QuestionsTest {
    private Resolver resolver;

    @BeforeEach
    void load() throws IOException {
        resolver = Repos.resolver(
                "app.src; requires: cc, lib-devel",
                "app; requires: (lib or alt), /usr/bin/sh",
                "app-doc; source: app-1; requires: viewer",
                "lib.src; requires: cc",
                "lib",
                "lib-devel; source: lib-1; requires: lib",
                "alt",
                "viewer",
                "sh.src; requires: cc",
                "sh; files: /usr/bin/sh",
                "cc.src; requires: cc, boot",
                "cc",
                "boot.src; requires: tool",
                "boot",
                "tool.src; requires: boot",
                "tool",
                "bad.src; requires: absent");
    }

    @Test
    void binariesAndSourcesAreLinkedBothWays() {
        assertThat(brief(resolver.binariesOf(resolver.source("lib-devel")))).containsExactly("lib", "lib-devel");
        assertThat(brief(resolver.providers(Dependency.of("/usr/bin/sh")))).containsExactly("sh");
        assertThat(brief(resolver.find("lib*"))).containsExactly("lib.src", "lib", "lib-devel");
    }

    @Test
    void buildDependenciesHaveTheirInstallClosureToADepth() {
        Resolution answer = resolver.dependencies(List.of(resolver.source("app")));
        assertThat(brief(answer)).containsExactly("cc", "lib", "lib-devel", "app.src");
        assertThat(brief(answer.withinDepth(1))).containsExactly("cc", "lib-devel", "app.src");
        assertThat(answer.why("lib").orElseThrow())
                .extracting(Link::kind)
                .containsExactly(Link.Kind.BUILD, Link.Kind.INSTALL);
    }

    @Test
    void selfBuildWidensWithItsOptions() {
        List<RpmPackage> app = List.of(resolver.binary("app"));
        assertThat(brief(resolver.selfBuild(app)))
                .containsExactlyInAnyOrder("app", "alt", "sh", "app.src", "sh.src", "cc", "lib-devel", "lib");
        Resolution subpackages = resolver.selfBuild(app, SelfBuildOption.WITH_SUBPACKAGES);
        assertThat(brief(subpackages)).contains("app-doc", "viewer", "cc.src").doesNotContain("boot");
        assertThat(subpackages.why("viewer").orElseThrow()).hasSize(3);
        assertThat(brief(resolver.selfBuild(app, SelfBuildOption.FULL)))
                .contains("cc.src", "boot.src", "tool.src")
                .doesNotContain("app-doc");
    }

    @Test
    void dependentsFollowRichExpressionsAndCanKeepToWhatBreaks() {
        List<RpmPackage> lib = List.of(resolver.binary("lib"));
        assertThat(brief(resolver.dependents(lib)))
                .containsExactlyInAnyOrder("lib", "lib-devel", "app", "app.src", "app-doc");
        assertThat(brief(resolver.dependents(lib).withinDepth(1))).containsExactlyInAnyOrder("lib", "lib-devel", "app");
        assertThat(brief(resolver.dependents(lib, DependentsOption.ONLY_BROKEN)))
                .containsExactlyInAnyOrder("lib", "lib-devel", "app.src");
        assertThat(brief(resolver.dependents(List.of(resolver.binary("sh")), DependentsOption.WITH_SUBPACKAGES)))
                .contains("app", "app-doc");
    }

    @Test
    void buildOrderTakesFewPrebuiltAndExplainsEach() {
        BuildOrder order = resolver.buildOrder();
        assertThat(order.prebuilt())
                .extracting(cut -> cut.cycle().nodes().size())
                .containsExactlyInAnyOrder(1, 2);
        assertThat(order.waves().stream().flatMap(List::stream)).hasSize(6);
        assertThat(order.problems()).extracting(Problem::reason).containsExactly("nothing provides absent");
        assertThat(resolver.rebuildOrder(List.of(resolver.binary("lib-devel"))).waves())
                .extracting(Repos::brief)
                .containsExactly(List.of("lib.src"), List.of("app.src"));
    }

    @Test
    void installLoopsKeepOnlyTheirMembers() throws IOException {
        assertThat(brief(Repos.resolver("a; requires: b", "b; requires: a, c", "c", "d; requires: a")
                        .installLoops()))
                .containsExactlyInAnyOrder("a", "b");
    }
}
