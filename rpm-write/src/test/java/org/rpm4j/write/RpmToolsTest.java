package org.rpm4j.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

/** Has rpm's own tools judge what the builder takes, refuses and adds. */
class RpmToolsTest {
    private static final String PREAMBLE =
            "Name: demo\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\nBuildArch: noarch\nAutoReqProv: no\n";

    @TempDir
    Path work;

    private static RpmBuilder demo() {
        return RpmBuilder.of("demo", "1", "1");
    }

    private static boolean isTaken(Supplier<RpmBuilder> call) {
        try {
            return call.get() != null;
        } catch (IllegalArgumentException refused) {
            return false;
        }
    }

    private Run rpmbuild(String rest) throws IOException {
        return Run.of(
                "rpmbuild",
                "-bb",
                Files.writeString(work.resolve("demo.spec"), PREAMBLE + rest),
                "-D_topdir " + work,
                "-D_rpmdir " + work,
                "-D_rpmfilename twin.rpm",
                "-D__os_install_post %{nil}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(a if b)",
                "(a if b else c)",
                "(a unless b)",
                "(a unless b else c)",
                "(a if (b unless c))",
                "(a unless (b if c))",
                "((a if b) or c)",
                "((a if b else d) or c)",
                "((a unless b else d) and c)",
                "((a if b) and c)",
                "((a unless b) or c)",
                "((a and b) with c)",
                "(a if b else (c unless d))"
            })
    void richDependencyIsTakenWhereRpmspecTakesIt(String text) throws IOException {
        Map<String, Supplier<RpmBuilder>> calls =
                Map.of("Requires", () -> demo().requires(text), "Conflicts", () -> demo().conflicts(text));
        for (Map.Entry<String, Supplier<RpmBuilder>> call : calls.entrySet()) {
            Path spec = Files.writeString(
                    work.resolve("demo.spec"), PREAMBLE + call.getKey() + ": " + text + "\n%description\n");
            assertThat(isTaken(call.getValue()))
                    .as(call.getKey())
                    .isEqualTo(Run.of("rpmspec", "-q", spec).status() == 0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cap_net_raw=ep",
                "CAP_CHOWN,cap_kill+p cap_setuid=i",
                "=",
                "cap_net_rav=ep",
                "cap_kill+",
                "+ep",
                "cap_kill=EP",
                "cap_kill=pcap_chown=p"
            })
    void capabilitiesAreTakenWhereRpmbuildTakesThem(String text) throws IOException {
        assertThat(isTaken(() -> demo().addGhost("/a", file -> file.capabilities(text))))
                .isEqualTo(rpmbuild("%description\n%install\necho >%{buildroot}/a\n%files\n%caps(" + text + ") /a\n")
                                .status()
                        == 0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "i686",
                "aarch64",
                "armv5tel",
                "armv6hl",
                "armv7hl",
                "mipsel",
                "mips64el",
                "ppc",
                "ppc64le",
                "s390",
                "s390x",
                "riscv64"
            })
    void packageProvidesItsInstructionSet(String arch) throws IOException {
        String isa = Run.of("rpm", "--target", arch, "--eval", "%{?_isa}").out().strip();
        try (RpmFile rpm = RpmFile.open(demo().arch(arch).writeTo(work))) {
            assertThat(rpm.provides()).extracting(Dependency::name).containsExactly("demo", "demo" + isa);
        }
    }

    @Test
    void everyKindOfDependencyScriptletAndFlagIsRpmbuilds() throws IOException {
        assertThat(rpmbuild("""
                Conflicts: c < 1
                Obsoletes: o
                Recommends: r
                Supplements: (s and t)
                Enhances: e
                %description
                %install
                cd %{buildroot}; touch a b c
                %pretrans
                one
                %preun
                two
                %postun
                three
                %verifyscript
                four
                %triggerpostun -- a
                five
                %triggerprein -- b
                six
                %files
                %config(missingok) /a
                %doc /b
                %license /c
                """).status()).isZero();
        Path ours = demo().conflicts("c < 1")
                .obsoletes("o")
                .recommends("r")
                .supplements("(s and t)")
                .enhances("e")
                .script(Phase.PRE_TRANSACTION, "one")
                .script(Phase.PRE_UNINSTALL, "two")
                .script(Phase.POST_UNINSTALL, "three")
                .script(Phase.VERIFY, "four")
                .trigger(Trigger.POST_UNINSTALL, List.of("a"), "five")
                .trigger(Trigger.PRE_INSTALL, List.of("b"), "six")
                .addFile("/a", new byte[0], FileOptions::missingOk)
                .addFile("/b", new byte[0], FileOptions::doc)
                .addFile("/c", new byte[0], FileOptions::license)
                .writeTo(work);
        for (String query : List.of(
                "--conflicts",
                "--obsoletes",
                "--recommends",
                "--supplements",
                "--enhances",
                "--scripts",
                "--triggers",
                "--qf=[%{FILEFLAGS}\n]",
                "--qf=[%{REQUIRENEVRS} %{REQUIREFLAGS}\n]"))
            assertThat(ofPackage(query, ours))
                    .as(query)
                    .isNotEmpty()
                    .isEqualTo(ofPackage(query, work.resolve("twin.rpm")));
    }

    /** Leaves out what follows from the host's compression, or from looking into files. */
    private static List<String> ofPackage(String query, Path file) throws IOException {
        return Run.of("rpm", "-qp", query, file).lines().stream()
                .filter(line -> !line.matches("(config\\(|rpmlib\\(PayloadIs).*"))
                .toList();
    }

    /** The rpmlint of rpm 4 cannot read the 64-bit file sizes of v6. */
    @Test
    void rpmlintFindsNoErrorInV4() throws IOException {
        Path file = demo().summary("Shows a package")
                .description("Has one file.")
                .license("MIT")
                .packager("Me <me@example.org>")
                .group("Development/Tools")
                .changelog(Instant.parse("2024-01-01T12:00:00Z"), "Me <me@example.org> - 1-1", "- First")
                .addFolder("/usr/share/demo")
                .addFile("/usr/share/demo/a", new byte[] {'a'})
                .addSymlink("/usr/share/demo/b", "a")
                .writeTo(work);
        Run lint = Run.of("rpmlint", file);
        assertThat(lint.out()).as(lint.err()).contains("1 packages");
        assertThat(lint.lines())
                .filteredOn(line -> line.contains(": E: "))
                .allMatch(line -> line.endsWith("no-signature"));
    }

    @Test
    void treeOwnsNoFolderThatWouldConflictWithTheSystems() throws IOException {
        try (RpmFile system = RpmFile.open(TestData.corpus("rhel8-base/filesystem-3.8-6.el8.x86_64.rpm"))) {
            assertThat(system.files())
                    .filteredOn(file -> file.mode() != 040755 && file.path().matches("(/[^/]+){1,2}"))
                    .extracting(FileInfo::path)
                    .contains("/root", "/var/run")
                    .allMatch(SystemDirectories::contains);
        }
        assertThat(List.of("/etc/demo.d", "/usr/share/demo", "/opt/demo")).noneMatch(SystemDirectories::contains);
    }
}
