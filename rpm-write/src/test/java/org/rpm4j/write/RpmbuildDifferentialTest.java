package org.rpm4j.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;

/**
 * Builds seeded packages with both rpmbuild and the builder. The second rpm is the one in the directory
 * RPM4J_NEWER_RPM.
 */
class RpmbuildDifferentialTest {
    /** The tags that differ on purpose. docs/writing.md gives the reasons. */
    private static final Set<String> DIFFERENT = Set.of(
            "HEADERIMMUTABLE",
            "RPMVERSION",
            "OPTFLAGS",
            "PLATFORM",
            "COOKIE",
            "SOURCEPKGID",
            "SOURCESIGMD5",
            "FILECOLORS",
            "FILECLASS",
            "CLASSDICT",
            "FILEDEPENDSX",
            "FILEDEPENDSN",
            "DEPENDSDICT",
            "PAYLOADFLAGS",
            "PAYLOADDIGEST",
            "PAYLOADSHA256");

    @TempDir
    Path work;

    /** One package, described both ways. */
    private record Twins(RpmBuilder builder, String spec) {}

    private static Path programs(String which) {
        if (which.equals("system")) return TestData.program("rpmbuild").getParent();
        String directory = System.getenv("RPM4J_NEWER_RPM");
        assumeTrue(directory != null, "needs RPM4J_NEWER_RPM");
        return Path.of(directory);
    }

    private static Twins generate(int seed, int version) {
        Random random = new Random(seed);
        RpmBuilder builder = RpmBuilder.of("p", version + "~rc1", "1")
                .summary("s")
                .license("MIT")
                .time(Instant.ofEpochSecond(1_700_000_000));
        StringBuilder head = new StringBuilder("Name: p\nVersion: " + version
                + "~rc1\nRelease: 1\nSummary: s\nLicense: MIT\nBuildArch: noarch\nAutoReq: no\n");
        Map<String, Function<String, RpmBuilder>> tags = new TreeMap<>(Map.of(
                "Epoch: 3",
                text -> builder.epoch(3),
                "Vendor: v",
                builder::vendor,
                "Distribution: d",
                builder::distribution,
                "URL: https://example.org",
                builder::url,
                "Prefix: /opt",
                builder::prefix,
                "Requires: a >= 1:2-3",
                builder::requires,
                "Requires(pre): b",
                text -> builder.requires(Phase.PRE_INSTALL, text),
                "Provides: c = 1^2",
                builder::provides,
                "Recommends: (d or e)",
                builder::recommends,
                "Obsoletes: f < 1",
                builder::obsoletes));
        tags.forEach((line, setter) -> {
            if (random.nextBoolean()) {
                head.append(line).append('\n');
                requireNonNull(setter.apply(line.substring(line.indexOf(' ') + 1)));
            }
        });
        head.append("%description\ns\n");
        new TreeMap<>(Map.of(
                        "%pretrans",
                        Phase.PRE_TRANSACTION,
                        "%pre",
                        Phase.PRE_INSTALL,
                        "%post",
                        Phase.POST_INSTALL,
                        "%preun",
                        Phase.PRE_UNINSTALL,
                        "%postun",
                        Phase.POST_UNINSTALL,
                        "%posttrans",
                        Phase.POST_TRANSACTION,
                        "%verifyscript",
                        Phase.VERIFY))
                .forEach((section, phase) -> {
                    if (random.nextInt(3) > 0) return;
                    builder.script(phase, "print(1)", "<lua>");
                    head.append(section).append(" -p <lua>\nprint(1)\n");
                });
        if (random.nextBoolean()) {
            builder.trigger(Trigger.INSTALL, List.of("g > 1"), "true");
            head.append("%triggerin -- g > 1\ntrue\n");
        }
        StringBuilder install = new StringBuilder("%install\ncd %{buildroot}; mkdir opt\n");
        StringBuilder files = new StringBuilder();
        for (int i = 0; i < 6; i++) addFile(random, "/opt/" + i, builder, install, files);
        return new Twins(builder, head + install.toString() + "%files\n" + files);
    }

    private static void addFile(
            Random random, String path, RpmBuilder builder, StringBuilder install, StringBuilder files) {
        int mode = List.of(0644, 0600, 04755, 01777).get(random.nextInt(4));
        int flag = random.nextInt(5);
        Consumer<FileOptions> options = List.<Consumer<FileOptions>>of(
                        file -> {}, FileOptions::doc, FileOptions::license, file -> file.language("de"), file -> {})
                .get(flag)
                .andThen(file -> file.mode(mode));
        String line = List.of("", "%doc ", "%license ", "%lang(de) ", "").get(flag) + "%attr("
                + Integer.toOctalString(mode) + ",root,root) " + path + "\n";
        switch (random.nextInt(5)) {
            case 0 -> {
                builder.addFolder(path, file -> file.mode(0750));
                install.append("mkdir ." + path + "\n");
                files.append("%dir %attr(750,root,root) " + path + "\n");
            }
            case 1 -> {
                builder.addSymlink(path, "target");
                install.append("ln -s target ." + path + "\n");
                files.append(path + "\n");
            }
            case 2 -> {
                builder.addGhost(path, options);
                install.append("touch ." + path + "\n");
                files.append("%ghost " + line);
            }
            case 3 -> {
                builder.addFile(path, "x\n".getBytes(UTF_8), options).addHardLink(path + "h", path);
                install.append("echo x >." + path + "; ln ." + path + " ." + path + "h\n");
                files.append(line + line.replace(path, path + "h"));
            }
            default -> {
                builder.addFile(path, "x\n".getBytes(UTF_8), options);
                install.append("echo x >." + path + "\n");
                files.append(line);
            }
        }
    }

    private Path rpmbuild(Path programs, String spec) throws IOException {
        Run run = Run.of(
                Map.of("SOURCE_DATE_EPOCH", "1700000000"),
                List.of(
                        programs.resolve("rpmbuild"),
                        "-bb",
                        Files.writeString(work.resolve("p.spec"), spec),
                        "-D_topdir " + work,
                        "-D_rpmdir " + work,
                        "-D_rpmfilename twin.rpm",
                        "-D__os_install_post %{nil}",
                        "-D_buildhost localhost",
                        "-D_binary_payload w6.gzdio",
                        "-D_sysusersdir /usr/lib/sysusers.d",
                        "-Duse_source_date_epoch_as_buildtime 1",
                        "-Dclamp_mtime_to_source_date_epoch 1"));
        assertThat(run.status()).as("%s", run).isZero();
        return work.resolve("twin.rpm");
    }

    /** Returns the tags of the main header, as rpm itself prints them. */
    private static Map<String, String> tagsOf(Path programs, Path file) throws IOException {
        Map<String, String> tags = new TreeMap<>();
        Pattern.compile("(?s)<rpmTag name=\"(\\w+)\">(.*?)</rpmTag>")
                .matcher(Run.of(programs.resolve("rpm"), "-qp", "--xml", file).out())
                .results()
                .forEach(tag -> tags.put(tag.group(1).toUpperCase(Locale.ROOT), tag.group(2)));
        tags.keySet().removeIf(name -> DIFFERENT.contains(name) || name.matches("SIG.*|SHA.*HEADER"));
        return tags;
    }

    @ParameterizedTest
    @ValueSource(strings = {"system", "newer"})
    void headerIsRpmbuildsTagByTag(String which) throws IOException {
        Path programs = programs(which);
        for (int seed = 0; seed < 12; seed++) {
            Twins twins = generate(seed, 1);
            Map<String, String> theirs = tagsOf(programs, rpmbuild(programs, twins.spec()));
            Map<String, String> ours = tagsOf(programs, twins.builder().writeTo(work));
            assertThat(theirs).containsKey("BASENAMES");
            assertThat(ours.keySet()).as(twins.spec()).isEqualTo(theirs.keySet());
            theirs.forEach((name, value) -> assertThat(ours.get(name))
                    .as("%s of %s", name, twins.spec())
                    .isEqualTo(value));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"system", "newer"})
    void rpmInstallsUpgradesVerifiesAndErases(String which) throws IOException {
        Path rpm = programs(which).resolve("rpm");
        assumeTrue("root".equals(System.getProperty("user.name")), "rpm installs only as root");
        for (int seed = 0; seed < 12; seed++) {
            Path root = work.resolve("root" + seed);
            RpmFormat format = seed % 3 == 0 ? RpmFormat.V6 : RpmFormat.V4;
            for (List<Object> step : List.<List<Object>>of(
                    List.of("-i", generate(seed, 1).builder().format(format).writeTo(work)),
                    List.of("-U", generate(seed, 2).builder().format(format).writeTo(work)),
                    List.of("-V", "p"),
                    List.of("-e", "p"))) {
                Run run = Run.of(rpm, "--root", root, "--nodeps", step.get(0), step.get(1));
                assertThat(run.status()).as("seed %d, %s: %s", seed, step, run).isZero();
            }
            assertThat(root.resolve("opt")).isEmptyDirectory();
        }
    }

    @Test
    void sysusersProvidesAreRpmbuilds() throws IOException {
        Path programs = programs("newer");
        String lines = "# c\nu svc - \"A service\" /var/lib/svc\ng  grp   -\nm svc grp\nu! lock 500:grp\n";
        Path source = Files.writeString(work.resolve("users"), lines);
        Path theirs = rpmbuild(
                programs,
                "Name: p\nVersion: 1\nRelease: 1\nSummary: s\nLicense: MIT\nBuildArch: noarch\n%description\n%install\ninstall -D "
                        + source + " %{buildroot}/usr/lib/sysusers.d/p.conf\n%files\n/usr/lib/sysusers.d/p.conf\n");
        Path ours = RpmBuilder.of("p", "1", "1")
                .addFile("/usr/lib/sysusers.d/p.conf", source)
                .writeTo(work);
        for (String tag : List.of("PROVIDENAME", "PROVIDEVERSION", "PROVIDEFLAGS"))
            assertThat(tagsOf(programs, ours).get(tag))
                    .isEqualTo(tagsOf(programs, theirs).get(tag));
    }
}
