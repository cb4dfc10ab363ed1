package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmFile;
import org.rpm4j.input.Limits;
import org.rpm4j.installed.InstalledSystem;
import org.rpm4j.installed.internal.files.ImageFiles;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.metadata.Scriptlet;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.FileConflict;
import org.rpm4j.repo.Repository;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.write.FileOptions;
import org.rpm4j.write.Phase;
import org.rpm4j.write.RpmBuilder;

class ImageBuilderTest {
    @TempDir
    Path work;

    private Downloads packages(RpmBuilder... builders) throws IOException {
        Path directory = Files.createTempDirectory(work, "packages");
        for (RpmBuilder builder : builders) builder.writeTo(directory);
        return Downloads.of(Repository.open(directory).packages());
    }

    private static RpmBuilder named(String name) {
        return RpmBuilder.of(name, "1", "1").arch("x86_64");
    }

    private Map<String, byte[]> rootfs(ImageBuilder builder) throws IOException {
        builder.writeRootfsTo(work.resolve("root.tar"));
        Map<String, byte[]> files = new TreeMap<>();
        try (TarArchiveInputStream tar = new TarArchiveInputStream(Files.newInputStream(work.resolve("root.tar")))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry())
                files.put(entry.getName(), entry.isFile() ? tar.readAllBytes() : new byte[0]);
        }
        return files;
    }

    @Test
    void conflictThroughALinkNamesBothPackagesAndLeavesNoFile() throws IOException {
        Downloads packages = packages(
                named("a").addFile("/usr/lib/x", new byte[1]).addSymlink("/lib", "usr/lib"),
                named("b").addFile("/lib/x", new byte[2]));
        assertThatThrownBy(() -> Image.builder().install(packages).writeTo(work.resolve("out.tar")))
                .isInstanceOf(FileConflictException.class)
                .hasMessageContainingAll("a-1-1", "b-1-1", "/lib/x");
        assertThat(work.resolve("out.tar")).doesNotExist();
        List<RpmMetadata> headers = new ArrayList<>();
        for (Path file : packages.saveTo(work.resolve("saved"))) {
            try (RpmFile rpm = RpmFile.open(file)) {
                headers.add(rpm);
            }
        }
        assertThat(FileConflict.among(headers)).extracting(FileConflict::path).containsExactly("/usr/lib/x");
    }

    @Test
    void linksStayInsideAndWhiteoutsAreRefused() throws IOException {
        assertThat(rootfs(Image.builder()
                        .install(packages(
                                named("a").addSymlink("/opt/out", "../../../etc"),
                                named("b").addFile("/opt/out/x", new byte[1])))))
                .containsKey("etc/x")
                .doesNotContainKey("opt/out/x");
        Downloads whiteout = packages(
                named("a").addSymlink("/opt/l", "/etc/.wh.passwd"), named("b").addFile("/opt/l/x", new byte[1]));
        assertThatThrownBy(() -> rootfs(Image.builder().install(whiteout))).hasMessageContaining("whiteout");
    }

    @Test
    void sysusersAccountsAreCreatedAndScriptletsListed() throws IOException {
        ImageBuilder builder = Image.builder()
                .addUser("app", 1000)
                .install(packages(named("a")
                        .provides("/bin/sh")
                        .script(Phase.POST_INSTALL, "true")
                        .script(Phase.PRE_UNINSTALL, "true")
                        .addFile(
                                "/usr/lib/sysusers.d/a.conf",
                                "u svc - \"A service\" /var/lib/svc\ng logs 40\nm svc logs\n".getBytes(UTF_8))));
        Map<String, byte[]> files = rootfs(builder);
        assertThat(files.get("etc/passwd"))
                .asString(UTF_8)
                .contains("app:x:1000:1000:", "svc:x:999:999:A service:/var/lib/svc:/usr/sbin/nologin");
        assertThat(files.get("etc/group")).asString(UTF_8).contains("logs:x:40:svc");
        assertThat(builder.writeTo(work.resolve("a.tar")).skippedScriptlets().values())
                .flatMap(scripts -> scripts.stream().map(Scriptlet::section).toList())
                .containsExactly("post");
    }

    @Test
    void caBundlesFollowTheTrustOfEachCertificate() throws Exception {
        KeyStore jdk =
                KeyStore.getInstance(new File(System.getProperty("java.home"), "lib/security/cacerts"), (char[]) null);
        List<java.security.cert.Certificate> all = new ArrayList<>();
        for (String alias :
                new TreeSet<>(Collections.list(jdk.aliases())).stream().limit(3).toList())
            all.add(jdk.getCertificate(alias));
        String object = "[p11-kit-object-v1]\n";
        String source =
                object + "trusted: true\n" + pem("CERTIFICATE", all.get(0).getEncoded()) + object + "trusted: true\n"
                        + pem("CERTIFICATE", all.get(1).getEncoded()) + object + "x-distrusted: true\n"
                        + pem("CERTIFICATE", all.get(2).getEncoded()) + object
                        + "class: x-certificate-extension\nobject-id: 2.5.29.37\nvalue: \"%06%08%2B%06%01%05%05%07%03%04\"\n"
                        + pem("PUBLIC KEY", all.get(1).getPublicKey().getEncoded());
        Map<String, byte[]> files = rootfs(Image.builder()
                .install(packages(
                        named("ca").addFile("/usr/share/pki/ca-trust-source/ca.p11-kit", source.getBytes(UTF_8)))));
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        assertThat(List.<Object>copyOf(factory.generateCertificates(
                        new ByteArrayInputStream(files.get("etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem")))))
                .containsExactly(all.get(0));
        assertThat(factory.generateCertificates(
                        new ByteArrayInputStream(files.get("etc/pki/ca-trust/extracted/pem/email-ca-bundle.pem"))))
                .hasSize(2);
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(
                new ByteArrayInputStream(files.get("etc/pki/ca-trust/extracted/java/cacerts")),
                "changeit".toCharArray());
        assertThat(store.size()).isOne();
        assertThat(store.getCertificateAlias(all.get(0))).isNotNull();
    }

    private static String pem(String kind, byte[] der) {
        return "-----BEGIN " + kind + "-----\n" + Base64.getMimeEncoder().encodeToString(der) + "\n-----END " + kind
                + "-----\n";
    }

    @Test
    void sameInputGivesTheSameDigestAndPlatformsDoNotMix() throws IOException {
        ImageBuilder builder = Image.builder().install(packages(named("a").addFile("/a", new byte[1])));
        assertThat(builder.writeTo(work.resolve("a.tar")).digest())
                .isEqualTo(builder.writeTo(work.resolve("b.tar")).digest());
        ImageBuilder other = Image.builder()
                .base(work.resolve("a.tar"))
                .install(packages(named("b").arch("aarch64")));
        assertThatThrownBy(() -> other.writeTo(work.resolve("c.tar"))).hasMessageContaining("amd64 and arm64");
    }

    @Test
    void unmetRequirementIsRefusedUnlessAllowed() throws IOException {
        ImageBuilder builder = Image.builder().install(packages(named("a").requires("absent")));
        assertThatThrownBy(() -> builder.writeTo(work.resolve("a.tar"))).hasMessageContaining("absent");
        assertThat(builder.allowUnmetDependencies()
                        .writeTo(work.resolve("a.tar"))
                        .warnings())
                .singleElement()
                .asString()
                .contains("absent");
    }

    @Test
    void sysusersFileIsReadHoweverItWasSaved() throws IOException {
        for (byte[] saved : List.of(
                "\ufeffu svc 7\r\n".getBytes(UTF_8),
                "u\tsvc  7".getBytes(UTF_8),
                "u svc 7\r\n".getBytes(StandardCharsets.UTF_16)))
            assertThat(rootfs(Image.builder()
                                    .addFile("/etc/sysusers.d/a.conf", Files.write(work.resolve("a.conf"), saved)))
                            .get("etc/passwd"))
                    .asString(UTF_8)
                    .contains("svc:x:7:7:");
    }

    @Test
    void declaredConflictIsRefusedAndLicencesOutliveDocumentation() throws IOException {
        ImageBuilder clash = Image.builder().install(packages(named("a").conflicts("b"), named("b")));
        assertThatThrownBy(() -> rootfs(clash)).hasMessageContaining("b conflicts with a-1-1");
        assertThat(rootfs(Image.builder()
                        .withoutDocumentation()
                        .install(packages(named("a")
                                .addFile(
                                        "/COPYING",
                                        new byte[1],
                                        file -> file.doc().license())
                                .addFile("/README", new byte[1], FileOptions::doc)))))
                .containsKey("COPYING")
                .doesNotContainKey("README");
    }

    @Test
    void opensslTrustSettingsAreHonoured() throws IOException {
        Path plain = work.resolve("ca.pem");
        Run.of(
                TestData.program("openssl"),
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-subj",
                "/CN=ca",
                "-keyout",
                work.resolve("key"),
                "-out",
                plain);
        for (String setting : List.of("-addtrust", "-addreject")) {
            Run.of(
                    "openssl",
                    "x509",
                    "-in",
                    plain,
                    setting,
                    "serverAuth",
                    "-trustout",
                    "-out",
                    work.resolve("set.pem"));
            ImageBuilder builder = Image.builder().addFile("/etc/pki/ca-trust/source/set.pem", work.resolve("set.pem"));
            if (setting.equals("-addreject")) builder.addFile("/etc/pki/ca-trust/source/anchors/ca.pem", plain);
            assertThat(rootfs(builder).get("etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem").length > 0)
                    .as(setting)
                    .isEqualTo(setting.equals("-addtrust"));
        }
    }

    @Test
    void upgradeLosesNoEditAndStrandsNoFile() throws IOException {
        Path base = work.resolve("base.tar");
        Path edit = Files.writeString(work.resolve("edit"), "edited");
        Image.builder()
                .install(packages(
                        named("a")
                                .addFile("/o/c", new byte[1], FileOptions::noReplace)
                                .addFile("/o/s", new byte[1], FileOptions::config)
                                .addFolder("/o/es")
                                .addSymlink("/o/mx", "es"),
                        named("b").addGhost("/o/s"),
                        named("c").addFile("/o/mx/p", new byte[1])))
                .addFile("/o/c", edit)
                .addFile("/o/s", edit)
                .writeTo(base);
        RpmBuilder next = RpmBuilder.of("a", "2", "1")
                .addFolder("/o/c")
                .addFile("/o/s", new byte[1], FileOptions::config)
                .addFolder("/o/es");
        ImageBuilder stranding = Image.builder()
                .base(base)
                .install(packages(RpmBuilder.of("a", "2", "1").addFolder("/o/mx")));
        assertThatThrownBy(() -> stranding.writeTo(work.resolve("x.tar")))
                .isInstanceOf(FileConflictException.class)
                .hasMessageContaining("/o/mx/p");
        assertThat(Image.builder()
                        .base(base)
                        .install(packages(
                                next.addSymlink("/o/mx", "es"),
                                RpmBuilder.of("b", "2", "1").addGhost("/o/s")))
                        .writeTo(work.resolve("next.tar"))
                        .warnings())
                .containsExactly("/o/c saved as /o/c.rpmsave");
    }

    @Test
    void addedFilesLeaveDirectoriesAsTheyAre() throws IOException {
        RpmBuilder filesystem = named("a").addFolder("/tmp", file -> file.mode(01777));
        Path tree = Files.createDirectories(work.resolve("tree/tmp")).getParent();
        Files.createDirectory(tree.resolve("new"));
        Image.builder().install(packages(filesystem)).addFile("/", tree).writeTo(work.resolve("a.tar"));
        try (InstalledSystem system = InstalledSystem.open(work.resolve("a.tar"))) {
            assertThat(system.changedFiles()).isEmpty();
        }
        assertThat(rootfs(Image.builder().addFile("/", tree))).containsKeys("tmp/", "new/");
        Path file = Files.writeString(work.resolve("file"), "text");
        assertThatThrownBy(() ->
                        rootfs(Image.builder().install(packages(filesystem)).addFile("/tmp", file)))
                .hasMessageContaining("end the path with /");
        assertThat(Image.builder()
                        .install(packages(filesystem))
                        .addSymlink("/tmp", "/data")
                        .writeTo(work.resolve("a.tar"))
                        .warnings())
                .anyMatch(warning -> warning.contains("replaces a directory"));
    }

    @Test
    void addedTrustStoreIsKept() throws IOException {
        String store = "etc/pki/ca-trust/extracted/java/cacerts";
        Map<String, byte[]> files = rootfs(Image.builder()
                .install(packages(named("ca").addFile("/usr/share/pki/ca-trust-source/ca.p11-kit", new byte[0])))
                .addFile("/" + store, Files.writeString(work.resolve("mine"), "mine")));
        assertThat(files).containsKey("etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem");
        assertThat(files.get(store)).asString(UTF_8).isEqualTo("mine");
    }

    @Test
    void upgradeNamesWhatLedToRemovedFiles() throws IOException {
        Path base = work.resolve("base.tar");
        Image.builder()
                .install(packages(named("jdk").addFolder("/jdk1").addFile("/jdk1/java", new byte[1])))
                .addSymlink("/usr/bin/java", "/jdk1/java")
                .addSymlink("/loop", "loop")
                .entrypoint("/usr/bin/java")
                .environment("JAVA_HOME", "/jdk1")
                .writeTo(base);
        ImageBuilder upgrade = Image.builder()
                .base(base)
                .install(packages(RpmBuilder.of("jdk", "2", "1").arch("x86_64").addFile("/jdk2/java", new byte[1])));
        assertThat(String.join("\n", upgrade.writeTo(work.resolve("a.tar")).warnings()))
                .contains("no /usr/bin/java to run", "add them again: /usr/bin/java", "JAVA_HOME names /jdk1");
        assertThat(upgrade.addSymlink("/usr/bin/java", "/jdk2/java")
                        .environment("JAVA_HOME", "/jdk2")
                        .writeTo(work.resolve("a.tar"))
                        .warnings())
                .isEmpty();
    }

    @Test
    void otherBuildOfAnInstalledVersionReplacesIt() throws IOException {
        Path base = work.resolve("base.tar");
        Downloads first = packages(named("a").addFile("/old", new byte[1]));
        Image.builder().install(first).writeTo(base);
        assertThat(Image.builder()
                        .base(base)
                        .install(first)
                        .writeTo(work.resolve("a.tar"))
                        .added())
                .isEmpty();
        Image.builder()
                .base(base)
                .install(packages(named("a").addFile("/new", new byte[1])))
                .writeTo(work.resolve("a.tar"));
        try (InstalledSystem system = InstalledSystem.open(work.resolve("a.tar"))) {
            assertThat(system.packages())
                    .singleElement()
                    .satisfies(rpm ->
                            assertThat(rpm.files()).extracting(FileInfo::path).containsExactly("/new"));
            assertThat(system.changedFiles()).isEmpty();
        }
    }

    /** Returns the entries of the last layer. */
    private static List<String> topLayer(Path image) throws IOException {
        List<String> names = new ArrayList<>();
        try (ImageFiles files = ImageFiles.open(image, "", Limits.defaults());
                TarArchiveInputStream tar = new TarArchiveInputStream(new GZIPInputStream(
                        files.stored(files.layers().get(files.layers().size() - 1))))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry())
                names.add(entry.getName());
        }
        return names;
    }

    @Test
    void directoryThatComesBackDoesNotBringItsOldFiles() throws IOException {
        Path base = work.resolve("base.tar");
        Path image = work.resolve("a.tar");
        Image.builder()
                .install(packages(named("p").addFolder("/d").addFile("/d/old", new byte[1])))
                .writeTo(base);
        Downloads newer = packages(RpmBuilder.of("p", "2", "1").arch("x86_64"));
        Image.builder()
                .base(base)
                .install(newer)
                .addDirectory("/d", 0755, "root")
                .writeTo(image);
        assertThat(topLayer(image)).contains("d/", "d/.wh.old").doesNotContain(".wh.d");
        Image.builder().base(base).install(newer).addSymlink("/d/new", "x").writeTo(image);
        assertThat(topLayer(image)).contains("d/", "d/.wh.old").doesNotContain(".wh.d");
    }

    @Test
    void editIsSavedIfOnlyTheOldVersionCallsItConfiguration() throws IOException {
        Path base = work.resolve("base.tar");
        Image.builder()
                .install(packages(named("p").addFile("/p.conf", new byte[1], FileOptions::config)))
                .addFile("/p.conf", Files.writeString(work.resolve("mine"), "mine"))
                .writeTo(base);
        Image.builder()
                .base(base)
                .install(packages(RpmBuilder.of("p", "2", "1").arch("x86_64").addFile("/p.conf", new byte[1])))
                .writeTo(work.resolve("a.tar"));
        assertThat(topLayer(work.resolve("a.tar"))).contains("p.conf", "p.conf.rpmsave");
    }

    @Test
    void ownerOfAnAddedTreeGetsOnlyItsNewDirectories() throws IOException {
        Path tree = work.resolve("tree");
        for (String directory : List.of("etc", "opt", "data"))
            Files.writeString(Files.createDirectories(tree.resolve(directory)).resolve("mine"), "mine");
        Image.builder()
                .install(packages(named("p").addFolder("/etc").addFile("/opt/f", new byte[1])))
                .addFile("/", tree, 0640, "1000")
                .writeTo(work.resolve("a.tar"));
        try (ImageFiles files = ImageFiles.open(work.resolve("a.tar"), "", Limits.defaults())) {
            assertThat(Stream.of("/etc", "/opt", "/data", "/etc/mine")
                            .map(path -> files.status(path).orElseThrow().uid()))
                    .containsExactly(0L, 0L, 1000L, 1000L);
        }
    }

    @Test
    void overridesAndAttributesOfAForeignBaseAreNoticed() throws IOException {
        ByteArrayOutputStream layer = new ByteArrayOutputStream();
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(layer)) {
            TarArchiveEntry directory = new TarArchiveEntry("usr/");
            directory.addPaxHeader("SCHILY.xattr.user.k", "v");
            tar.putArchiveEntry(directory);
            tar.closeArchiveEntry();
            byte[] pin = "u svc 601\n".getBytes(UTF_8);
            TarArchiveEntry file = new TarArchiveEntry("etc/sysusers.d/svc.conf");
            file.setSize(pin.length);
            tar.putArchiveEntry(file);
            tar.write(pin);
            tar.closeArchiveEntry();
        }
        Path base = work.resolve("base.tar");
        try (FileChannel channel = FileChannel.open(base, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            ImageArchive archive = new ImageArchive(channel);
            archive.addLayer("", layer::writeTo);
            archive.finish(Map.of("architecture", "amd64", "os", "linux"), Set.of());
        }
        Image image = Image.builder()
                .base(base)
                .install(packages(named("svc").addFile("/usr/lib/sysusers.d/svc.conf", "u svc -\n".getBytes(UTF_8))))
                .writeTo(work.resolve("a.tar"));
        assertThat(image.warnings()).anyMatch(warning -> warning.startsWith("/usr loses the extended attributes"));
        try (ImageFiles files = ImageFiles.open(work.resolve("a.tar"), "", Limits.defaults())) {
            assertThat(files.open("/etc/passwd").readAll()).asString(UTF_8).contains("svc:x:601:601:");
        }
    }

    @Test
    void upgradeKeepsALinkThatStandsInForADirectory() throws IOException {
        Path base = work.resolve("base.tar");
        Image.builder()
                .install(packages(named("p").addFolder("/etc/p").addFile("/etc/p/f", new byte[1])))
                .addSymlink("/etc/p", "../config")
                .writeTo(base);
        Image.builder()
                .base(base)
                .install(packages(RpmBuilder.of("p", "2", "1")
                        .arch("x86_64")
                        .addFolder("/etc/p")
                        .addFile("/etc/p/f", new byte[2])))
                .writeTo(work.resolve("a.tar"));
        assertThat(topLayer(work.resolve("a.tar"))).contains("config/f").doesNotContain("etc/p/", "etc/.wh.p");
    }

    @Test
    void sharedFileIsRestoredUnlessItIsEditedConfiguration() throws IOException {
        Path base = work.resolve("base.tar");
        Path mine = Files.writeString(work.resolve("mine"), "mine");
        Function<String, RpmBuilder> sharing =
                name -> named(name).addFile("/plain", new byte[1]).addFile("/conf", new byte[1], FileOptions::config);
        Image.builder()
                .install(packages(sharing.apply("a")))
                .addFile("/plain", mine)
                .addFile("/conf", mine)
                .writeTo(base);
        Image.builder().base(base).install(packages(sharing.apply("b"))).writeTo(work.resolve("a.tar"));
        assertThat(topLayer(work.resolve("a.tar"))).contains("plain").noneMatch(name -> name.startsWith("conf"));
    }

    @Test
    void fileDoesNotReplaceALinkToADirectory() throws IOException {
        ImageBuilder builder = Image.builder()
                .install(packages(named("p").addFile("/usr/bin/sh", new byte[1]).addSymlink("/bin", "usr/bin")));
        Path file = Files.writeString(work.resolve("tool"), "x");
        assertThat(rootfs(builder.addFile("/bin/", file))).containsKey("usr/bin/tool");
        assertThatThrownBy(() -> rootfs(builder.addFile("/bin", file))).hasMessageContaining("end the path with /");
    }

    @Test
    void databaseMovesToWhereANewRpmLooks() throws IOException {
        Path base = work.resolve("base.tar");
        Image.builder().install(packages(named("p"))).writeTo(base);
        Image.builder()
                .base(base)
                .install(packages(named("tool")
                        .addFile("/usr/lib/rpm/macros", "%_dbpath %{_usr}/lib/sysimage/rpm\n".getBytes(UTF_8))))
                .writeTo(work.resolve("a.tar"));
        assertThat(topLayer(work.resolve("a.tar")))
                .contains("usr/lib/sysimage/rpm/rpmdb.sqlite", "var/lib/rpm/.wh.rpmdb.sqlite");
    }

    @Test
    void userThatExistsGetsItsGroup() throws IOException {
        Map<String, byte[]> files = rootfs(Image.builder()
                .install(packages(named("p").addFile("/etc/passwd", "operator:x:11:0::/:/bin/sh\n".getBytes(UTF_8))))
                .addUser("operator", 11));
        assertThat(files.get("etc/group")).asString(UTF_8).contains("operator:x:11:");
    }

    @Test
    void packageThatRpmWouldRefuseStaysOutOfTheDatabase() throws IOException {
        Downloads redline = Downloads.of(Repository.open(TestData.corpus("variety/redline/valid.noarch.rpm"))
                .packages());
        assertThatThrownBy(() -> rootfs(Image.builder().install(redline))).hasMessageContaining("rpm would refuse it");
    }

    @Test
    void bundlesFollowTheTargetOfALinkedAnchor() throws IOException {
        Path base = work.resolve("base.tar");
        Path anchor = Files.writeString(work.resolve("root.pem"), "");
        Image.builder()
                .addFile("/opt/root.pem", anchor)
                .addSymlink("/etc/pki/ca-trust/source/anchors/corp.pem", "/opt/root.pem")
                .writeTo(base);
        String bundle = "etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem";
        Image.builder().base(base).addFile("/opt/other", anchor).writeTo(work.resolve("a.tar"));
        assertThat(topLayer(work.resolve("a.tar"))).doesNotContain(bundle);
        Image.builder().base(base).addFile("/opt/root.pem", anchor).writeTo(work.resolve("a.tar"));
        assertThat(topLayer(work.resolve("a.tar"))).contains(bundle);
    }
}
