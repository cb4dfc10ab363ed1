package org.rpm4j.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.header.Tag;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.VerifyPolicy;

class RpmBuilderTest {
    private static final Instant TIME = Instant.parse("2024-01-01T00:00:00Z");
    private static final List<String> NAMES = List.of("a", "Z", "a b", "a-b", "grüße", "\uFF21", "\uD83D\uDE00", "%x");

    @TempDir
    Path work;

    private static RpmBuilder demo() {
        return RpmBuilder.of("demo", "1", "1").time(TIME);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
    void randomPackageIsReproducibleAndComesBackAndRpmInstallsIt(int seed) throws IOException {
        Random random = new Random(seed);
        Map<String, byte[]> contents = new TreeMap<>();
        List<Consumer<RpmBuilder>> steps = new ArrayList<>();
        for (int i = 0; i < seed * 2; i++) {
            String path = "/opt/" + NAMES.get(random.nextInt(NAMES.size())) + "/"
                    + NAMES.get(random.nextInt(NAMES.size())) + i;
            byte[] content = new byte[random.nextInt(4) == 0 ? random.nextInt(700_000) : random.nextInt(6)];
            for (int k = 0; k < content.length; k++) content[k] = (byte) random.nextInt(4);
            int kind = random.nextInt(6);
            if (kind > 2) contents.put(path, content);
            if (kind == 5) contents.put("/opt/link" + i, content);
            String link = "/opt/link" + i;
            steps.add(
                    switch (kind) {
                        case 0 -> builder -> builder.addFolder(path, f -> f.mode(0750));
                        case 1 -> builder -> builder.addSymlink(path, "../" + NAMES.get(seed % NAMES.size()));
                        case 2 -> builder -> builder.addGhost(path);
                        case 5 -> builder -> builder.addHardLink(link, path).addFile(path, content);
                        default ->
                            builder -> builder.addFile(
                                    path, content, f -> f.mode(0600 + kind).noReplace());
                    });
            steps.add(builder -> builder.suggests("s" + content.length));
        }
        List<Path> twins = new ArrayList<>();
        for (String name : List.of("a.rpm", "b.rpm")) {
            RpmBuilder builder = demo().format(seed % 3 == 0 ? RpmFormat.V6 : RpmFormat.V4)
                    .compression(Compression.parse(
                            List.of("none", "gzip", "xz:1", "zstd").get(seed % 4)));
            Collections.shuffle(steps, random);
            steps.forEach(step -> step.accept(builder));
            twins.add(builder.writeTo(work.resolve(name)));
        }
        assertThat(twins.get(0)).hasSameBinaryContentAs(twins.get(1));
        RpmVerifier.digestsOnly()
                .withPolicy(VerifyPolicy.defaults().withUncompressedDigests())
                .require(twins.get(0));
        try (RpmFile rpm = RpmFile.open(twins.get(0))) {
            for (Map.Entry<String, byte[]> file : contents.entrySet())
                assertThat(rpm.readFile(file.getKey())).contains(file.getValue());
        }
        TestData.program("rpm");
        Assumptions.assumeTrue(System.getProperty("user.name").equals("root"), "rpm --root needs root");
        assertThat(Run.of("rpm", "--root", work.resolve("root"), "-i", "--nodeps", twins.get(0))
                        .status())
                .isZero();
        assertThat(Run.of("rpm", "--root", work.resolve("root"), "-V", "--nodeps", "demo"))
                .extracting(Run::status, Run::out)
                .containsExactly(0, "");
    }

    @Test
    void scriptletsTriggersAndTheirRequirementsAreRpmbuilds() throws IOException {
        TestData.program("rpmbuild");
        Path spec = Files.writeString(work.resolve("demo.spec"), """
                Name: demo
                Version: 1^a
                Release: 1
                Summary: s
                License: MIT
                BuildArch: noarch
                AutoReqProv: no
                Requires(pre): shadow
                Prefix: /opt
                %description
                %install
                mkdir %{buildroot}/opt; cd %{buildroot}/opt; echo > a; ln a b
                %pre -p "/bin/bash -e"
                one
                %posttrans -p <lua>
                print(2)
                %triggerin -- other >= 2, zeta
                three
                %filetriggerun -- /usr/lib
                four
                %transfiletriggerin -- /usr/share
                five
                %files
                %caps(cap_net_raw=ep) /opt/a
                %caps(cap_net_raw=ep) /opt/b
                """);
        assertThat(Run.of(
                                "rpmbuild",
                                "-bb",
                                spec,
                                "-D_topdir " + work,
                                "-D_rpmdir " + work,
                                "-D_rpmfilename twin.rpm",
                                "-D_binary_payload w6.gzdio")
                        .status())
                .isZero();
        Path ours = RpmBuilder.of("demo", "1^a", "1")
                .requires(Phase.PRE_INSTALL, "shadow")
                .prefix("/opt")
                .addFile("/opt/a", new byte[] {'\n'}, f -> f.capabilities("cap_net_raw=ep"))
                .addHardLink("/opt/b", "/opt/a")
                .script(Phase.PRE_INSTALL, "one", "/bin/bash", "-e")
                .script(Phase.POST_TRANSACTION, "print(2)", "<lua>")
                .trigger(Trigger.INSTALL, List.of("zeta", "other >= 2"), "three")
                .trigger(Trigger.FILE_UNINSTALL, List.of("/usr/lib"), "four")
                .trigger(Trigger.TRANSACTION_FILE_INSTALL, List.of("/usr/share"), "five")
                .writeTo(work);
        for (String query : List.of(
                "--scripts",
                "--triggers",
                "--filetriggers",
                "--filecaps",
                "--provides",
                "--qf=[%{REQUIRENEVRS} %{REQUIREFLAGS}\n]",
                "--qf=%{SIZE} %{PREFIXES} [%{FILEINODES} %{FILENLINKS}\n]"))
            assertThat(Run.of("rpm", "-qp", query, ours).out())
                    .as(query)
                    .isNotEmpty()
                    .isEqualTo(Run.of("rpm", "-qp", query, work.resolve("twin.rpm"))
                            .out());
    }

    @Test
    void xzOfSeveralBlocksIsOneStream() throws IOException {
        TestData.program("xz");
        try (RpmFile rpm = RpmFile.open(demo().compression(Compression.XZ.atLevel(1))
                .addFile("/big", new byte[20 << 20])
                .writeTo(work))) {
            Files.copy(rpm.rawPayload(), work.resolve("p.xz"));
        }
        assertThat(Run.of("xz", "-t", work.resolve("p.xz")).status()).isZero();
        assertThat(Run.of("xz", "--robot", "-l", work.resolve("p.xz")).out()).contains("file\t1\t3\t");
    }

    @Test
    void invalidInputIsNamedAndLeavesNothing() {
        Map<String, org.assertj.core.api.ThrowableAssert.ThrowingCallable> calls = Map.of(
                "1-2", () -> RpmBuilder.of("a", "1-2", "1"),
                "a b", () -> RpmBuilder.of("a b", "1", "1"),
                "/a/../b", () -> demo().addFolder("/a/../b"),
                "bash>=4", () -> demo().requires("bash>=4"),
                "(a unless b)", () -> demo().requires("(a unless b)"),
                "(a or b)", () -> demo().provides("(a or b)"),
                "/twice", () -> demo().addFolder("/twice").addGhost("/twice/").writeTo(work),
                "/link/x",
                        () -> demo().addSymlink("/link", "/etc")
                                .addGhost("/link/x")
                                .writeTo(work),
                "absent", () -> demo().addFile("/a", work.resolve("absent")).writeTo(work));
        calls.forEach((name, call) -> assertThatThrownBy(call).hasMessageContaining(name));
        assertThat(work).isEmptyDirectory();
        Assumptions.assumeTrue(Files.exists(Path.of("/proc/self/stat")), "needs a file that is longer than it says");
        assertThatThrownBy(
                        () -> demo().addFile("/a", Path.of("/proc/self/stat")).writeTo(work))
                .hasMessageContaining("changed while it was read");
        assertThat(work).isEmptyDirectory();
    }

    @Test
    void manifestIsReadAsNfpmReadsIt() throws IOException {
        for (String name : List.of("lib/a.so", "lib/sub/b.so", "lib/c.txt"))
            Files.write(
                    Files.createDirectories(work.resolve(name).getParent())
                            .resolve(Path.of(name).getFileName()),
                    new byte[1]);
        String yaml = """
                name: demo
                arch: amd64
                version: ${TAG}
                depends: [libc6]
                deb: {anything: 1}
                overrides: {rpm: {depends: [glibc, $NONE]}, deb: {depends: [x]}}
                contents:
                  - {src: "lib/**/*.so", dst: /usr/lib/demo}
                  - {src: lib/c.txt, dst: /etc/, type: config}
                  - {src: absent, dst: /x, packager: deb}
                """;
        Path file = Files.writeString(work.resolve("nfpm.yaml"), yaml);
        try (RpmFile rpm = RpmFile.open(NfpmManifest.read(file, work, Map.of("TAG", "v1.10-rc-1+git"))
                .builder()
                .writeTo(work))) {
            assertThat(rpm.nevra()).hasToString("demo-1.10.0~rc_1+git-1.x86_64");
            assertThat(rpm.requires())
                    .extracting(Dependency::name)
                    .contains("glibc")
                    .doesNotContain("libc6");
            assertThat(rpm.files())
                    .extracting(FileInfo::path)
                    .containsExactly("/etc/c.txt", "/usr/lib/demo/a.so", "/usr/lib/demo/sub/b.so");
        }
        Files.writeString(file, yaml + "rpm: {sumary: x}\n");
        assertThatThrownBy(() -> NfpmManifest.read(file, work, Map.of("TAG", "1")))
                .hasMessageContaining("cannot honour rpm.sumary (line 11)");
    }

    @Test
    void v6HasNoSystemInItsLeadAndNamesTheSourceOfASubpackage() throws IOException {
        Path file = demo().format(RpmFormat.V6)
                .epoch(2)
                .sourceRpm("main-lib-3-4.el9.src.rpm")
                .writeTo(work);
        assertThat(ByteBuffer.wrap(Files.readAllBytes(file)).getShort(76)).isZero();
        try (RpmFile rpm = RpmFile.open(file)) {
            assertThat(rpm.header().get(Tag.SOURCE_NEVR)).contains("main-lib-2:3-4.el9");
        }
    }

    @DisabledOnOs(OS.WINDOWS)
    @ParameterizedTest
    @ValueSource(strings = {"touch", "ln -s"})
    void nameThatIsNotUtf8IsRefusedAndNotChanged(String maker) throws IOException {
        Path tree = Files.createDirectory(work.resolve("tree"));
        assumeTrue(Run.of("sh", "-c", "cd \"$0\" && " + maker + " \"$(printf 'caf\\351')\" x", tree)
                        .status()
                == 0);
        assertThatThrownBy(() -> demo().addTree("/opt/a", tree).writeTo(work)).hasMessageContaining("is not UTF-8");
    }

    @Test
    void senselessDeclarationIsRefused() {
        Map<String, Supplier<Object>> calls = Map.of(
                "already a scriptlet", () -> demo().script(Phase.VERIFY, "").script(Phase.VERIFY, ""),
                "needs a condition", () -> demo().trigger(Trigger.INSTALL, List.of(), ""),
                "must be one line", () -> demo().summary("a\nb"),
                "has a NUL", () -> demo().description("a\0b"),
                "cannot be negative", () -> demo().epoch(-1),
                "NAME-VERSION-RELEASE.src.rpm", () -> demo().sourceRpm("main"));
        calls.forEach((cause, call) ->
                assertThatIllegalArgumentException().isThrownBy(call::get).withMessageContaining(cause));
        assertThatThrownBy(() -> demo().addHardLink("/a", "/b").writeTo(work))
                .hasMessageContaining("needs a regular file at /b");
        assertThatThrownBy(() -> demo().addFile("/a", work).writeTo(work)).hasMessageContaining("add it as a tree");
        assertThat(work).isEmptyDirectory();
    }
}
