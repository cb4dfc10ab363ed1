package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rpm4j.repo.Repos.brief;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.graph.Cut;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class QueriesTest {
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
        assertThat(brief(resolver.providers(Dependency.named("/usr/bin/sh")))).containsExactly("sh");
        assertThat(brief(resolver.find("lib*"))).containsExactly("lib.src", "lib", "lib-devel");
    }

    @Test
    void buildDependenciesHaveTheirInstallClosureToADepth() {
        Resolution result = resolver.dependencies(List.of(resolver.source("app")));
        assertThat(brief(result)).containsExactly("cc", "lib", "lib-devel", "app.src");
        assertThat(brief(result.withinDepth(1))).containsExactly("cc", "lib-devel", "app.src");
        assertThat(result.why("lib").orElseThrow())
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
    void dependentsFollowRichDependenciesAndCanBeLimitedToBrokenOnes() {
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
    void sourceOutsideACycleWaitsForThePrebuiltSource() throws IOException {
        BuildOrder order = Repos.resolver("app.src; requires: cc", "app", "cc.src; requires: cc", "cc")
                .buildOrder();
        assertThat(order.waves()).extracting(Repos::brief).containsExactly(List.of("cc.src"), List.of("app.src"));
        assertThat(order.isComplete()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "b"})
    void changedSourceIsRebuiltBeforeTheRestOfItsLoop(String changed) throws IOException {
        Resolver loop = Repos.resolver("a.src; requires: b", "a", "b.src; requires: a", "b");
        RpmPackage other = loop.source(changed.equals("a") ? "b" : "a");
        BuildOrder order = loop.rebuildOrder(List.of(loop.binary(changed)));
        assertThat(order.waves()).containsExactly(List.of(loop.source(changed)), List.of(other));
        assertThat(order.prebuilt()).extracting(Cut::node).containsExactly(other);
    }

    @Test
    void packagesInMemoryResolveByTheirPaths() throws IOException {
        RpmFile upload = RpmFile.wrap(ByteBuffer.wrap(TestPackage.named("upload")
                .files(TestFile.regular("/opt/data", ""))
                .bytes()));
        Resolver both = Resolver.of(
                List.of(Repository.of("uploads", List.of(upload)), Repos.of("base", "a; requires: /opt/data")));
        assertThat(both.install(List.of("a")).packages())
                .extracting(RpmPackage::name)
                .containsExactly("upload", "a");
    }

    @Test
    void installLoopsContainOnlyPackagesInCycles() throws IOException {
        assertThat(brief(Repos.resolver("a; requires: b", "b; requires: a, c", "c", "d; requires: a")
                        .installLoops()))
                .containsExactlyInAnyOrder("a", "b");
    }

    @Test
    void resolverKeepsNothingOfAnEarlierRequest() {
        String request = String.join("", "vie", "wer");
        WeakReference<String> kept = new WeakReference<>(request);
        assertThat(resolver.install(request).isComplete()).isTrue();
        request = "alt";
        assertThat(resolver.install(request).isComplete()).isTrue();
        System.gc();
        assertThat(kept.get()).isNull();
    }
}
