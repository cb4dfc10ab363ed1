package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.testkit.TestRepo;

/** Each expected plan is the one that dnf 4.14 makes. */
class TransactionTest {
    @TempDir
    Path root;

    private static TargetSystem.Builder system(String... installed) throws IOException {
        return TargetSystem.builder().arch("x86_64").installed(Repos.of("installed", installed));
    }

    private static Resolver.Builder on(TargetSystem.Builder system, String... available) throws IOException {
        return Repos.builder(available).target(system.build());
    }

    private static String brief(Transaction plan) {
        return plan.toString().replace("-1.x86_64", "");
    }

    @Test
    void problemNamesTheInstalledPackageAndTheRemedy() throws IOException {
        Resolver.Builder builder = on(system("mini", "user; requires: mini"), "full; conflicts: mini");
        assertThat(builder.build().planInstall("full").problems().get(0).message())
                .contains("mini-1", "allowErasing");
        assertThat(builder.build().install("full").isComplete()).isFalse();
        assertThat(builder.allowErasing(true).build().planInstall("full").actions())
                .extracting(Transaction.Action::reason)
                .containsExactly("requested", "conflict", "dependent");
    }

    @Test
    void brokenUpgradeIsSkippedUnlessBestIsSet() throws IOException {
        Resolver.Builder builder = on(system("a-1", "old; requires: absent"), "a-2", "a-3; requires: absent");
        Transaction plan = builder.build().upgradeAll();
        assertThat(brief(plan)).isEqualTo("[upgrade a-2, replacing a-1]");
        assertThat(plan.skipped()).hasToString("{a-3-1.x86_64=nothing provides absent}");
        assertThat(builder.best(true).build().upgradeAll().problems().get(0).message())
                .contains("absent", "best(false)");
    }

    @Test
    void oldestKernelGoesUnlessItIsRunning() throws IOException {
        TargetSystem.Builder system = system("kernel-1", "kernel-2", "kernel-3");
        assertThat(brief(on(system, "kernel-4").build().upgradeAll())).isEqualTo("[install kernel-4, remove kernel-1]");
        assertThat(brief(on(system.runningKernel("1-1.x86_64"), "kernel-4")
                        .build()
                        .upgradeAll()))
                .isEqualTo("[install kernel-4, remove kernel-2]");
    }

    @Test
    void protectedPackageIsNeitherRemovedNorObsoleted() throws IOException {
        Resolver resolver = on(system("lib", "dnf; requires: lib").protect("dnf"), "other; obsoletes: dnf")
                .build();
        for (Transaction plan : List.of(resolver.remove("lib"), resolver.upgradeAll()))
            assertThat(plan.problems().get(0).message()).contains("dnf-1", "protected");
    }

    @Test
    void unusedDependenciesGoOnlyIfTheHistoryIsKnown() throws IOException {
        TargetSystem.Builder system =
                system("app; requires: lib, shared, mine", "lib", "shared", "mine", "other; recommends: shared");
        assertThat(on(system).build().remove("app").warnings())
                .singleElement()
                .asString()
                .contains("history");
        assertThat(brief(on(system.installedAsDependencies(List.of("lib.x86_64", "shared.x86_64")))
                        .build()
                        .remove("app")))
                .isEqualTo("[remove app-1, remove lib-1]");
    }

    @Test
    void chainExplainsADependencyThatForcesAnUpgrade() throws IOException {
        Transaction plan = on(
                        system("lib-1"),
                        "app; requires: cap >= 2",
                        "lib-2; provides: cap = 2",
                        "compat; provides: cap = 3")
                .build()
                .planInstall("app");
        assertThat(brief(plan)).isEqualTo("[install app-1, upgrade lib-2, replacing lib-1]");
        assertThat(plan.actions().get(1).chain())
                .singleElement()
                .asString()
                .contains("app-1-1.x86_64 requires cap >= 2");
    }

    @Test
    void preferredRepositoryHoldsAPackageBack() throws IOException {
        Resolver resolver = Resolver.builder(List.of(Repos.of("own", "a-1").withPriority(1), Repos.of("other", "a-2")))
                .target(system("a-1").build())
                .build();
        assertThat(resolver.upgradeAll().actions()).isEmpty();
        assertThat(brief(resolver.upgrade("a-2"))).isEqualTo("[upgrade a-2, replacing a-1]");
    }

    @Test
    void securityUpgradeTakesOnlyPackagesWithAnAdvisory() throws IOException {
        Path repo = TestRepo.of("a-2", "a-3", "b-2")
                .with(
                        "updateinfo",
                        "<updates><update type='security'><id>S</id><pkglist><collection>"
                                + "<package name='a' version='2' release='1' arch='x86_64'/></collection></pkglist></update></updates>")
                .writeTo(root);
        assertThat(brief(Resolver.builder(List.of(Repository.open(repo)))
                        .target(system("a-1", "b-1").build())
                        .build()
                        .upgradeSecurity()))
                .isEqualTo("[upgrade a-3, replacing a-1]");
    }

    @Test
    void vendorChangeCanBeForbidden() throws IOException {
        Path repo = Files.createDirectories(root.resolve("r"));
        Files.writeString(
                repo.resolve("primary.xml"),
                TestRepo.of("a-2").primaryXml().replace("<format>", "<format><rpm:vendor>Other</rpm:vendor>"));
        Files.writeString(
                Files.createDirectory(repo.resolve("repodata")).resolve("repomd.xml"),
                "<repomd><data type='primary'><location href='primary.xml'/></data></repomd>");
        DnfConfig config = DnfConfig.read(Files.writeString(root.resolve("a.repo"), "[r]\nbaseurl=" + repo.toUri()));
        assertThat(Resolver.builder(config.load())
                        .target(system("a-1").build())
                        .build()
                        .upgradeAll()
                        .actions())
                .hasSize(1);
        assertThat(Resolver.builder(config.option("allow_vendor_change", "0").load())
                        .target(system("a-1").build())
                        .build()
                        .upgradeAll()
                        .actions())
                .isEmpty();
    }

    @Test
    void excludedInstalledPackageIsLeftAlone() throws IOException {
        Resolver resolver = on(system("o"), "n; obsoletes: o", "c; conflicts: o")
                .exclude("o")
                .allowErasing(true)
                .build();
        assertThat(resolver.upgradeAll().actions()).isEmpty();
        assertThat(resolver.planInstall("c").problems().get(0).message()).contains("excluded");
    }

    @Test
    void distroSyncErasesWhatCannotBeSynchronized() throws IOException {
        for (boolean best : new boolean[] {false, true})
            assertThat(brief(on(system("t-1", "u; requires: t"), "t-2; requires: absent")
                            .allowErasing(true)
                            .best(best)
                            .build()
                            .distroSync()))
                    .isEqualTo("[remove t-1, remove u-1]");
    }

    @Test
    void unknownNameAmongOthersIsAWarning() throws IOException {
        Resolver resolver = on(system("a-1"), "a-2").build();
        assertThat(resolver.upgrade("a", "absent").warnings())
                .singleElement()
                .asString()
                .contains("absent");
        assertThat(resolver.upgrade("absent").isComplete()).isFalse();
    }

    @Test
    void splitPackageComesInWhole() throws IOException {
        Resolver resolver = on(system("svc-1"), "svc-2; obsoletes: svc < 2", "libs-2; obsoletes: svc < 2")
                .build();
        for (Transaction plan : List.of(
                resolver.planInstall("libs"), resolver.upgrade("libs"), resolver.upgrade("svc"), resolver.upgradeAll()))
            assertThat(plan.added()).extracting(RpmPackage::name).containsExactlyInAnyOrder("svc", "libs");
    }
}
