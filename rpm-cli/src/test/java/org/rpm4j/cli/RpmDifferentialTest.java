package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.repo.Repodata;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.FileOptions;
import org.rpm4j.write.RpmBuilder;

/** Runs rpm's query and verify options, and seeded advisories, through rpm4j and through rpm, dnf and zypper. */
class RpmDifferentialTest {
    @TempDir
    static Path work;

    private static Path root;

    @BeforeAll
    static void install() throws IOException {
        TestData.program("rpm");
        assumeTrue("root".equals(System.getProperty("user.name")), "rpm installs only as root");
        root = work.resolve("root");
        Path one = RpmBuilder.of("one", "1", "1")
                .provides("thing = 2")
                .requires("absent", "two")
                .conflicts("two")
                .recommends("two")
                .obsoletes("old")
                .addFile("/opt/data", new byte[3])
                .addFile("/etc/one.conf", new byte[3], FileOptions::config)
                .addGhost("/opt/log")
                .addFile("/opt/guest", new byte[1], file -> file.owner("nosuchuser"))
                .writeTo(work);
        install(root, List.of(one, RpmBuilder.of("two", "1", "1").writeTo(work)));
        Files.writeString(root.resolve("opt/data"), "changed");
        Files.writeString(root.resolve("etc/one.conf"), "changed");
    }

    private static void install(Path root, List<Path> packages) throws IOException {
        List<Object> command = new ArrayList<>(List.of("rpm", "--root", root, "-i", "--nodeps", "--ignorearch"));
        command.addAll(packages);
        assertThat(Run.of(Map.of(), command).status()).isZero();
        // Debian's rpm keeps its database elsewhere, but libsolv first checks that there is one here.
        Path database =
                root.resolve(Run.of("rpm", "-E", "%_dbpath").out().strip().substring(1));
        if (!Files.exists(root.resolve("var/lib/rpm"))) TestData.copyTree(database, root.resolve("var/lib/rpm"));
    }

    @Test
    void everyOptionDoesWhatRpmDoesOrIsRefused() throws IOException {
        Set<String> options = new TreeSet<>(List.of(
                "--nosize",
                "--nomtime",
                "--nomode",
                "--nouser",
                "--nogroup",
                "--nolinkto",
                "--nordev",
                "--nomd5",
                "--noscripts"));
        Pattern.compile("(?m)^ +(?:-\\w, )?(--[a-z0-9]+)(?= )")
                .matcher(Run.of("rpm", "--help").out().replaceFirst("(?s)\nInstall/.*?(\nCommon)", "$1"))
                .results()
                .forEach(match -> options.add(match.group(1)));
        options.removeAll(List.of("--help", "--usage", "--version", "--querytags"));
        int honoured = 0;
        for (String option : options) {
            for (List<String> call : List.of(
                    List.of("-q", "one"),
                    List.of("-q", "two"),
                    List.of("-ql", "one"),
                    List.of("-V", "one"),
                    List.of("-q", "/opt/data"))) {
                // rpm pipes the whole output of --last through sort and awk, which garbles a file list.
                if (option.equals("--last") && call.get(0).equals("-ql")) continue;
                List<Object> words = List.of(call.get(0), option, "--root", root, call.get(1));
                Run ours = Cli.run(words);
                if (ours.status() == 2 || (ours.status() == 1 && ours.out().isEmpty())) continue;
                Run rpm = Run.of(
                        Map.of(),
                        Stream.concat(Stream.of("rpm"), words.stream()).toList());
                assertThat(ours.status() == 0).as("%s: %s", words, rpm).isEqualTo(rpm.status() == 0);
                if (ours.status() == 0 || call.get(0).equals("-V"))
                    assertThat(ours.out().lines())
                            .as(words.toString())
                            .containsExactlyInAnyOrderElementsOf(
                                    rpm.out().lines().toList());
                honoured++;
            }
        }
        assertThat(honoured).isGreaterThan(150);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-i -h x.rpm", "-Uvh x.rpm", "-e one", "--version -e one", "-Vp x.rpm", "-V --version"})
    void otherModesOfRpmAreRefused(String call) {
        assertThat(Cli.run(List.of(call.split(" ", -1))).status()).isEqualTo(2);
    }

    @Test
    void recordNumbersAreThoseOfRpm() throws IOException {
        assertThat(Cli.run("-q", "--root", root, "--qf", "%{DBINSTANCE} ", "one", "two")
                        .out())
                .isEqualTo(Run.of("rpm", "-q", "--root", root, "--qf", "%{DBINSTANCE} ", "one", "two")
                        .out());
    }

    @Test
    void installedHeadersVerifyAgainstImportedOrGivenKeys() throws IOException {
        Path signed = work.resolve("signed");
        assertThat(Run.of("rpm", "--root", signed, "--import", TestData.file("keys/rsa2048.asc"))
                        .status())
                .isZero();
        assertThat(Run.of(
                                "rpm",
                                "--root",
                                signed,
                                "-i",
                                "--justdb",
                                "--nodeps",
                                "--noscripts",
                                TestData.rpm("signed/rsa2048"))
                        .status())
                .isZero();
        assertThat(Cli.run("verify", "--installed", signed, "--signatures").status())
                .isZero();
        assertThat(Cli.run("verify", "--installed", signed, "--signatures", "--key", TestData.file("keys/ed25519.asc"))
                        .out())
                .contains("not in the keyring");
        assertThat(Cli.run("verify", "--installed", root, "--signatures").out()).contains("no signature");
    }

    @Test
    void advisoriesAreThoseOfZypperOnSuseAndOfDnfElsewhere() throws IOException {
        TestData.program("zypper");
        TestData.program("dnf");
        Random random = new Random(1);
        Path system = work.resolve("system");
        List<String> arches =
                List.of("noarch", Run.of("rpm", "-E", "%_arch").out().strip());
        List<Path> packages = new ArrayList<>();
        for (int i = 0; i < 12; i++)
            packages.add(RpmBuilder.of("p" + i, "2", "1")
                    .epoch(i % 4 / 3)
                    .arch(arches.get(i % 2))
                    .writeTo(work));
        install(system, packages);
        StringBuilder updates = new StringBuilder("<updates>");

        Set<String> retracted = new TreeSet<>();
        for (int i = 100; i < 300; i++) {
            int name = random.nextInt(14);
            int arch = random.nextInt(5) == 0 ? 1 - name % 2 : name % 2;

            if (random.nextInt(15) == 0) retracted.add("ADV-" + i);
            updates.append(
                    "<update status='%s' type='%s' version='1'><id>ADV-%d</id><title>t</title><pkglist><collection><package name='p%d' %s version='%d' release='%d' arch='%s'/></collection></pkglist></update>"
                            .formatted(
                                    retracted.contains("ADV-" + i) ? "retracted" : "stable",
                                    random.nextBoolean() ? "security" : "bugfix",
                                    i,
                                    name,
                                    List.of("", "epoch='0'", "epoch='1'").get(random.nextInt(3)),
                                    1 + random.nextInt(3),
                                    1 + random.nextInt(2),
                                    arches.get(arch)));
        }
        Path repo = Files.createDirectory(work.resolve("repo"));
        Path file = Files.writeString(work.resolve("updateinfo.xml"), updates + "</updates>");
        Repodata.of(repo).advisories(file).write();
        Set<String> ours = ids(Cli.run("advisories", "--installed", system, "--repo", file));
        Files.writeString(Files.createDirectories(system.resolve("etc")).resolve("os-release"), "ID=sles\n");
        Run.of("zypper", "-n", "--root", system, "addrepo", "-G", repo, "r");
        assertThat(ids(Cli.run("advisories", "--installed", system, "--repo", file)))
                .hasSizeGreaterThan(50)
                .isEqualTo(ids(Run.of("zypper", "-n", "--root", system, "list-patches")));
        Set<String> dnf = ids(Run.of(
                "dnf",
                "-q",
                "--noplugins",
                "--installroot",
                system,
                "--releasever=9",
                "--disablerepo=*",
                "--repofrompath=r," + repo,
                "updateinfo",
                "list"));
        dnf.removeAll(retracted);

        assertThat(ours).isEqualTo(dnf);
    }

    private static Set<String> ids(Run run) {
        return Pattern.compile("ADV-[0-9]+")
                .matcher(run.out())
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    @Test
    void conflictsAndObsoletesCountAgainstBothSidesAsInRpm() throws IOException {
        Path other = work.resolve("conflicts");
        install(
                other,
                List.of(
                        RpmBuilder.of("old", "1", "1").writeTo(work),
                        RpmBuilder.of("new", "1", "1").obsoletes("old < 2").writeTo(work),
                        RpmBuilder.of("rich", "1", "1")
                                .conflicts("(old and new)")
                                .writeTo(work),
                        RpmBuilder.of("bad", "1", "1").writeTo(work),
                        RpmBuilder.of("plain", "1", "1").conflicts("bad").writeTo(work)));
        for (String name : List.of("old", "new", "rich", "bad", "plain"))
            assertThat(Cli.run(List.of("-V", "--root", other, name)).out().lines())
                    .as(name)
                    .containsExactlyInAnyOrderElementsOf(Run.of("rpm", "-V", "--root", other, name)
                            .out()
                            .lines()
                            .toList());
    }

    @Test
    void fileAndConditionalRequirementsAreVerifiedAsInRpm() throws IOException {
        Path other = work.resolve("requirements");
        Path files = RpmBuilder.of("files", "1", "1")
                .addFile("/opt/a/f", new byte[1])
                .addFile("/opt/a/doc", new byte[1], FileOptions::doc)
                .addSymlink("/opt/lnk", "a")
                .writeTo(work);
        assertThat(Run.of(
                                "rpm",
                                "--root",
                                other,
                                "-i",
                                "--nodeps",
                                "--excludedocs",
                                files,
                                RpmBuilder.of("needs", "1", "1")
                                        .requires("/opt/a/doc", "/opt/lnk/f", "(absent if files)")
                                        .writeTo(work))
                        .status())
                .isZero();
        for (String name : List.of("files", "needs"))
            assertThat(Cli.run(List.of("-V", "--root", other, name)).out().lines())
                    .as(name)
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(Run.of("rpm", "-V", "--root", other, name)
                            .out()
                            .lines()
                            .toList());
    }

    @Test
    void whatWouldDifferFromRpmIsRefusedOrNamed() throws IOException {
        for (String pattern : List.of("", "one?", "[!o]*")) {
            for (String mode : List.of("-qa", "-Va"))
                assertThat(Cli.run(mode, "--root", root, pattern).status())
                        .as(mode + pattern)
                        .isEqualTo(2);
        }
        for (String name : List.of("one*", "o*", "one-1", "one.*", "one-1*", "one-*"))
            assertThat(Cli.run("-q", "--root", root, name).out())
                    .as(name)
                    .isEqualTo(Run.of("rpm", "-q", "--root", root, name).out());
        assertThat(Cli.run("-Va", "--nodigest", "--nosignature", "--root", root))
                .isEqualTo(Cli.run("-Va", "--root", root));
        assertThat(Cli.run("verify", "--signatures", "--root", root, "-a", "absent")
                        .status())
                .isOne();
        assertThat(Cli.run("-q", "--root", root, "one-[0-9]*").status()).isEqualTo(2);
        Path other = work.resolve("capabilities");
        Path ping = RpmBuilder.of("ping", "1", "1")
                .addFile("/opt/ping", new byte[1], file -> file.capabilities("cap_net_raw=p"))
                .writeTo(work);
        assertThat(Run.of("rpm", "--root", other, "-i", "--justdb", ping).status())
                .isZero();
        assertThat(Cli.run("-V", "--root", other, "ping").err()).contains("capabilities of /opt/ping are not compared");
        assertThat(Cli.run("-V", "--root", other, "--nocaps", "ping").err()).isEmpty();
        assertThat(Cli.run("-q", "--root", other, ping).err()).contains("give -p");
    }
}
