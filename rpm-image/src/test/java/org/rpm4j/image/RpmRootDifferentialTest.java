package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFolder;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Repository;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.FileOptions;
import org.rpm4j.write.Phase;
import org.rpm4j.write.RpmBuilder;

/**
 * Installs and then upgrades seeded sets of packages, both in an image that umoci unpacks and with {@code rpm --root}.
 */
class RpmRootDifferentialTest {
    @TempDir
    Path work;

    private static Path generate(Random random, int version, Path directory) throws IOException {
        RpmBuilder.of("base", "1", "1")
                .time(Instant.EPOCH)
                .addFolder("/usr/lib")
                .addSymlink("/lib", "usr/lib")
                .addFolder("/etc")
                .addFolder("/opt")
                .writeTo(directory);
        for (String name : List.of("a", "b", "c")) {
            RpmBuilder builder = RpmBuilder.of(name, "" + version, "1")
                    .time(Instant.ofEpochSecond(version))
                    .requires(Phase.PRE_INSTALL, "base")
                    .addFolder("/opt/" + name)
                    .addFile("/opt/shared", new byte[1]);
            for (int i = 0; i < 8; i++) {
                String path = "/opt/" + name + "/" + i;
                byte[] content = ("" + random.nextInt(2)).getBytes(UTF_8);
                switch (random.nextInt(9)) {
                    case 0 ->
                        builder.addFile(
                                path,
                                content,
                                file -> file.mode(04711).capabilities("cap_setpcap,cap_setuid,cap_bpf=ep cap_kill+ie"));
                    case 1 -> builder.addSymlink(path, "../" + "t".repeat(120));
                    case 2 -> builder.addFile(path, content).addHardLink(path + "h", path);
                    case 3 -> builder.addGhost(path + "g");
                    case 4 ->
                        builder.addFolder(path + "d", file -> file.mode(02750))
                                .addFile(path + "d/doc", content, FileOptions::doc);
                    case 5 -> builder.addFile(path, content, file -> file.language(random.nextBoolean() ? "de" : "fr"));
                    case 6 -> builder.addFile("/lib/" + name + i + "n".repeat(120), content);
                    case 7 ->
                        builder.addFile(
                                path,
                                content,
                                file -> file.mode(06755).owner("absent").group("absent"));
                    default -> {}
                }
                if (i < 3 && (version == 1 || random.nextInt(4) > 0))
                    builder.addFile(
                            "/etc/" + name + i,
                            content,
                            random.nextBoolean() ? FileOptions::config : FileOptions::noReplace);
            }
            builder.writeTo(directory);
        }
        return directory;
    }

    private static Run rpm(Path root, List<?> arguments) throws IOException {
        return Run.of(
                Map.of(),
                Stream.concat(
                                Stream.of("rpm", "--root", root, "--dbpath", "/var/lib/rpm", "-D_install_langs de_DE"),
                                arguments.stream())
                        .toList());
    }

    private static List<String> describe(Path root) throws IOException {
        return Stream.of(
                        Run.of(
                                "sh",
                                "-c",
                                "cd \"$0\"; find etc opt lib usr -printf '%p %M %U %l\\n' -type f -printf '%p %n\\n' -exec md5sum {} +",
                                root),
                        rpm(root, List.of("-qa", "--qf", "[%{=NEVRA} %{FILENAMES} %{FILESTATES}\\n]")),
                        rpm(root, List.of("-Va", "--nomtime")),
                        rpm(root, List.of("-qf", "/opt/shared")))
                .flatMap(run -> run.out().lines())
                .sorted()
                .toList();
    }

    private Path unpack(Path image) throws IOException {
        Path layout = Files.createDirectory(work.resolve(image.getFileName() + ".oci"));
        Run.of("tar", "-xf", image, "-C", layout);
        Run run = Run.of("umoci", "unpack", "--image", layout + ":1", layout.resolve("bundle"));
        assertThat(run.status()).as("%s", run).isZero();
        return layout.resolve("bundle/rootfs");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void filesAndDatabaseAreRpms(int seed) throws IOException {
        TestData.program("rpm");
        TestData.program("umoci");
        assumeTrue("root".equals(System.getProperty("user.name")), "rpm installs only as root");
        Random random = new Random(seed);
        Path root = work.resolve("root");
        Path edit = Files.writeString(work.resolve("edit"), "edited");
        for (int version = 1; version <= 2; version++) {
            Path directory = generate(random, version, work.resolve("v" + version));
            List<Object> arguments = new ArrayList<>(List.of("-U", "--excludedocs"));
            for (Path file : RpmFolder.list(directory)) {
                if (version == 1 || !file.getFileName().toString().startsWith("base")) arguments.add(file);
            }
            Run installed = rpm(root, arguments);
            assertThat(installed.status()).as("%s", installed).isZero();
            ImageBuilder builder = Image.builder()
                    .install(Downloads.of(Repository.open(directory).packages()))
                    .withoutDocumentation()
                    .languages("de_DE")
                    .tag("t:1");
            if (version == 2) builder.base(work.resolve("1.tar"));
            for (String path :
                    version == 1 ? List.of("etc/a0", "etc/a1", "etc/b0", "etc/b1", "etc/c0") : List.<String>of()) {
                Files.writeString(root.resolve(path), "edited");
                builder.addFile("/" + path, edit, 0644, "root");
            }
            builder.writeTo(work.resolve(version + ".tar"));
            assertThat(describe(unpack(work.resolve(version + ".tar"))))
                    .hasSizeGreaterThan(30)
                    .containsExactlyInAnyOrderElementsOf(describe(root));
        }
    }
}
