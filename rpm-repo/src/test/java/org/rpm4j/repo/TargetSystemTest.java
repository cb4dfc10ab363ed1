package org.rpm4j.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.testkit.TestRepo;

/** Each expected choice is the one that dnf 4.14 makes from the same files. */
class TargetSystemTest {
    private static final String PROFILES = "  profiles: {common: {rpms: [n]}, full: {rpms: [n, tool]}}\n";

    @TempDir
    Path root;

    private void put(String path, String text) throws IOException {
        Files.createDirectories(root.resolve(path).getParent());
        Files.writeString(root.resolve(path), text);
    }

    private TargetSystem.Builder system(TestRepo repo, String main) throws IOException {
        put(
                "etc/dnf/dnf.conf",
                "[main]\n" + main + "\n[r]\nbaseurl="
                        + repo.writeTo(root.resolve("r")).toUri());
        return TargetSystem.builder().arch("x86_64").configuration(SystemReader.of(root));
    }

    private Resolver.Builder resolver(TestRepo repo, String main) throws IOException {
        return Resolver.builder(DnfConfig.ofSystem(system(repo, main).build()).load())
                .weakDependencies(true);
    }

    private static String chosen(Resolver.Builder builder, String request) {
        Resolution result = builder.build().install(request);
        return result.isComplete()
                ? String.join(" ", new TreeSet<>(Repos.brief(result)))
                : result.problems().get(0).reason();
    }

    private static TestRepo modular() {
        return TestRepo.of("n-1", "n-2", "n-3", "tool")
                .with(
                        "modules",
                        TestRepo.stream("n:1", false, "", "n-1") + PROFILES
                                + TestRepo.stream("n:2", false, "", "n-2") + PROFILES
                                + "---\ndocument: modulemd-defaults\nversion: 1\ndata: {module: n, stream: 1, modified: 9, profiles: {1: [common]}}\n");
    }

    @ParameterizedTest
    @CsvSource({
        "exclude_from_weak=ex*, app, app",
        "'', app, app extra",
        "multilib_policy=all, lib, lib lib.i686",
        "'', lib.*, lib lib.i686",
        "obsoletes=0, old, old",
        "'', old, new",
        "group_package_types=mandatory, @g, new",
        "'', @g, extra new",
        "'', @g/optional, lib"
    })
    void optionsChangeTheChosenSet(String option, String request, String expected) throws IOException {
        TestRepo repo = TestRepo.of("app; recommends: extra", "extra", "old", "new; obsoletes: old", "lib", "lib.i686")
                .with(
                        "group",
                        "<comps><group><id>g</id><packagelist><packagereq type='mandatory'>new</packagereq><packagereq type='default'>extra</packagereq>"
                                + "<packagereq type='optional'>lib</packagereq></packagelist></group></comps>");
        assertThat(chosen(resolver(repo, option), request).replace("-1", "")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "@n, n-1",
        "@n:2/full, n-2 tool-1",
        "@n/f*, n-1 tool-1",
        "@n:2, 'n:2 has no default profile; it has common, full'",
        "@n/none, has no profile",
        "@n:9, 'the module n has the streams 1, 2'"
    })
    void profileEnablesItsStream(String request, String expected) throws IOException {
        assertThat(chosen(resolver(modular(), ""), request).replace("-1", "")).contains(expected.replace("-1", ""));
    }

    @Test
    void profileDoesNotSwitchAnEnabledStream() throws IOException {
        put("etc/dnf/modules.d/n.module", "[n]\nstream=1\nstate=enabled");
        assertThat(chosen(resolver(modular(), ""), "@n:2/common")).contains("n:1 is enabled");
    }

    @Test
    void disabledModuleUncoversThePlainPackage() throws IOException {
        assertThat(chosen(resolver(modular(), "").disableModule("n"), "n")).isEqualTo("n-3");
    }

    @Test
    void localDefaultsOverrideNewerOnesOfTheRepository() throws IOException {
        put(
                "etc/dnf/modules.defaults.d/n.yaml",
                "document: modulemd-defaults\nversion: 1\ndata: {module: n, stream: 2}");
        assertThat(chosen(resolver(modular(), ""), "n")).isEqualTo("n-2");
    }

    @Test
    void enabledStreamStillHidesPackagesWhenItsMetadataIsGone() throws IOException {
        put("etc/dnf/modules.d/n.module", "[n]\nstream=1\nstate=enabled");
        put("var/lib/dnf/modulefailsafe/n.yaml", TestRepo.stream("n:1", false, "", "n-1"));
        assertThat(chosen(resolver(TestRepo.of("n-3"), ""), "n")).contains("hidden by the module stream n:1");
    }

    @Test
    void unmetDependencyOfAnEnabledStreamIsAWarning() throws IOException {
        put("etc/dnf/modules.d/m.module", "[m]\nstream=1\nstate=enabled");
        Resolver resolver = resolver(
                        TestRepo.of("a").with("modules", TestRepo.stream("m:1", false, "perl: [x]", "m-1")), "")
                .build();
        assertThat(resolver.install("a").isComplete()).isTrue();
        assertThat(resolver.warnings()).singleElement().asString().contains("m:1 needs");
    }

    @Test
    void architectureIsTheTargetsAndNotTheCommonest() throws IOException {
        assertThat(resolver(TestRepo.of("a-2", "a-2.aarch64", "a-1.aarch64"), "")
                        .build()
                        .arch())
                .isEqualTo("x86_64");
    }

    @Test
    void pinnedVersionDoesNotPullInANewer32BitBuild() throws IOException {
        List<String> packages = new ArrayList<>();
        for (String v : List.of("1", "2"))
            packages.addAll(List.of(
                    "foo-" + v + "; requires: binding; provides: foo64 = " + v,
                    "foo-" + v + ".i686; requires: binding",
                    "binding-" + v + "; requires: foo = " + v + ", core",
                    "core-" + v + "; requires: foo64 = " + v));
        assertThat(Repos.resolver(packages.toArray(String[]::new))
                        .install("foo-1-1.x86_64")
                        .packages())
                .allMatch(pkg -> pkg.evr().version().equals("1"))
                .hasSize(3);
    }

    @Test
    void answerThatDependsOnMissingMetadataIsNotComplete() throws IOException {
        Path broken = modular().writeTo(root.resolve("broken"));
        try (Stream<Path> files = Files.list(broken.resolve("repodata"))) {
            for (Path file : files.filter(path -> path.getFileName().toString().matches(".*(modules|filelists).*"))
                    .toList()) Files.delete(file);
        }
        Resolver resolver = Resolver.of(List.of(Repository.open(broken), Repos.of("good", "a")));
        assertThat(resolver.install("a").isComplete()).isTrue();
        assertThat(resolver.install("n").problems())
                .singleElement()
                .asString()
                .contains("modules are listed but absent");
        assertThatThrownBy(() -> resolver.providers(Dependency.named("/opt/x"))).hasMessageContaining("file lists");
    }

    @Test
    void errorNamesTheRepositoryAndItsUnsetVariables() throws IOException {
        put("a.repo", "[base]\nbaseurl=" + root.toUri() + "$stream");
        assertThatThrownBy(DnfConfig.read(root.resolve("a.repo"))::load)
                .isInstanceOf(NoSuchFileException.class)
                .hasMessageEndingWith("(repository base; $stream is not set)");
    }

    @Test
    void protectedPackagesComeFromTheirDirectory() throws IOException {
        put("etc/dnf/protected.d/a.conf", "# note\nsudo\n");
        assertThat(system(TestRepo.of("a"), "").protect("x").build().protectedPackages())
                .containsExactly("dnf", "sudo", "x");
        assertThat(system(TestRepo.of("a"), "protected_packages=,").build().protectedPackages())
                .isEmpty();
    }
}
