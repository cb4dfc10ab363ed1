package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmExtractor;
import org.rpm4j.RpmFile;
import org.rpm4j.RpmFolder;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmHttpException;
import org.rpm4j.repo.Downloads;
import org.rpm4j.repo.Repodata;
import org.rpm4j.repo.Repository;
import org.rpm4j.repo.Resolver;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestServer;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.VerifyPolicy;
import org.rpm4j.write.Compression;
import org.rpm4j.write.RpmBuilder;

/** The host application controls the threads, and can tell its own failures from a bad package. */
class EmbeddingTest {
    @TempDir
    Path work;

    /** Runs each parallel call under the thread limit that it is given, and prints the calls that started a thread. */
    static final class ParallelCalls {
        private interface Call {
            void run() throws IOException;
        }

        private static void watch(String name, Call call) throws IOException {
            long before = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
            call.run();
            if (ManagementFactory.getThreadMXBean().getTotalStartedThreadCount() > before) System.out.println(name);
        }

        public static void main(String[] args) throws IOException {
            Path work = Files.createDirectories(Path.of(args[0]));
            Path packages = Path.of(args[1]);
            Limits limits = Limits.defaults().withThreads(Integer.parseInt(args[2]));
            List<Path> files = RpmFolder.list(packages);
            Path big = work.resolve("big.rpm");
            watch("scan", () -> RpmFolder.scan(packages, TagSelector.NEVRA, limits, RpmFile::name));
            watch(
                    "verify",
                    () -> RpmVerifier.digestsOnly()
                            .withPolicy(VerifyPolicy.defaults().withLimits(limits))
                            .verifyAll(files));
            watch(
                    "extract",
                    () -> RpmExtractor.into(work.resolve("root"))
                            .withLimits(limits)
                            .extractAll(files));
            byte[] content = new byte[9 << 20];
            byte[] noise = new byte[600_000];
            new Random(1).nextBytes(noise);
            System.arraycopy(noise, 0, content, 0, noise.length);
            for (String codec : List.of("gzip:1", "xz:1"))
                watch(
                        codec,
                        () -> RpmBuilder.of("big", "1", "1")
                                .addFile("/a", content)
                                .compression(Compression.parse(codec))
                                .limits(limits)
                                .writeTo(big));
            watch(
                    "unxz",
                    () -> RpmExtractor.into(work.resolve("root"))
                            .withLimits(limits)
                            .extractAll(List.of(big))
                            .get(0)
                            .orThrow());
            watch("createrepo", () -> Repodata.of(packages).limits(limits).write());
            List<Repository> loaded = new ArrayList<>();
            watch("load", () -> loaded.add(Repository.loader().limits(limits).open(packages)));
            watch("download", () -> Downloads.of(loaded.get(0).packages()).saveTo(work.resolve("saved")));
            watch(
                    "buildorder",
                    () -> Resolver.builder(loaded).limits(limits).build().buildOrder());
        }
    }

    @Test
    void limitOfOneStartsNoThread() throws IOException {
        Path packages = work.resolve("packages");
        for (int i = 0; i < 70; i++)
            TestPackage.named("p" + i).files(TestFile.regular("/f" + i, "x")).writeTo(packages);
        for (int i = 0; i < 2; i++) TestPackage.named("p" + i).asSource().writeTo(packages);
        assertThat(Run.of(
                        Map.of(),
                        Run.java(
                                "-XX:ActiveProcessorCount=4",
                                ParallelCalls.class.getName(),
                                work.resolve("one"),
                                packages,
                                1)))
                .isEqualTo(new Run(0, "", ""));
        assertThat(Run.of(
                                Map.of(),
                                Run.java(
                                        "-XX:ActiveProcessorCount=4",
                                        ParallelCalls.class.getName(),
                                        work.resolve("two"),
                                        packages,
                                        2))
                        .lines())
                .containsExactly(
                        "scan",
                        "verify",
                        "extract",
                        "gzip:1",
                        "xz:1",
                        "unxz",
                        "createrepo",
                        "load",
                        "download",
                        "buildorder");
    }

    private static Run command(String javaOption, Object... arguments) throws IOException {
        List<Object> command = Run.java(javaOption, Main.class.getName());
        command.addAll(List.of(arguments));
        return Run.of(Map.of(), command);
    }

    @Test
    void withoutATemporaryDirectoryZstdIsReadInJavaAndTheRestNameTheCause() throws IOException {
        String absent = "-Djava.io.tmpdir=" + work.resolve("absent");
        assertThat(command(absent, "extract", "-C", work, TestData.rpm("payloads/zstd"))
                        .status())
                .isZero();
        assertThat(work.resolve("etc/hello.conf")).exists();
        try (TestServer server = new TestServer(TestServer.files(TestData.file("packages")))) {
            for (Run failed : List.of(
                    command(absent, "verify", "--digests-only", server.uri("plain/hello.rpm")),
                    command(absent, "query", "--installed", TestData.file("images/oci.tar")),
                    command(absent, "list", "--repo", TestData.file("hello.zck")))) {
                assertThat(failed.status()).isEqualTo(2);
                assertThat(failed.err()).contains("temporary directory", "-Djava.io.tmpdir");
            }
        }
    }

    @Test
    void smallHeapDoesNotMakeAPackageCorrupt() throws IOException {
        Path file = TestPackage.named("a")
                .header(header -> header.string(1005, "x".repeat(40 << 20)))
                .writeTo(work);
        Run verify = command("-Xmx32m", "verify", "--digests-only", file);
        assertThat(verify.status()).isEqualTo(2);
        assertThat(verify.out()).contains("not checked", "-Xmx").doesNotContain("corrupt");
    }

    @Test
    void httpFailureHasItsStatusAndAUrlWithoutSecrets() throws IOException {
        URI url;
        try (TestServer server = new TestServer(exchange -> exchange.sendResponseHeaders(403, -1))) {
            url = server.uri("a.rpm");
            URI secret = URI.create(url.toString().replace("//", "//user:password@") + "?token=secret");
            assertThatThrownBy(() -> RpmFile.open(secret)).isInstanceOfSatisfying(RpmHttpException.class, e -> {
                assertThat(e.status()).hasValue(403);
                assertThat(e.url()).isEqualTo(url.toString());
            });
        }
        assertThatThrownBy(() -> RpmFile.open(url))
                .isInstanceOfSatisfying(
                        RpmHttpException.class, e -> assertThat(e.status()).isEmpty());
    }

    /** Verifies the package in a zip file. */
    static final class InZip {
        public static void main(String[] args) throws IOException {
            try (FileSystem zip = FileSystems.newFileSystem(Path.of(args[0]));
                    RpmFile rpm = RpmFile.open(zip.getPath("a.rpm"))) {
                System.out.print(
                        rpm.name() + " " + RpmVerifier.digestsOnly().verify(rpm).status() + " "
                                + rpm.readFile("/z").isPresent());
            }
        }
    }

    @Test
    void packageInAZipFileMayBeLargerThanTheHeap() throws IOException {
        Path file = RpmBuilder.of("a", "1", "1")
                .addFile("/a", new byte[40 << 20])
                .addFile("/z", new byte[1])
                .compression(Compression.NONE)
                .writeTo(work);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(work.resolve("a.zip")))) {
            zip.putNextEntry(new ZipEntry("a.rpm"));
            Files.copy(file, zip);
        }
        assertThat(Run.of(Map.of(), Run.java("-Xmx32m", InZip.class.getName(), work.resolve("a.zip"))))
                .isEqualTo(new Run(0, "a INTACT true", ""));
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void extractionNeedsOnlyTheDirectoriesThatGetFiles() throws IOException {
        assumeTrue(System.getProperty("user.name").equals("root"), "needs root, to give directories to another user");
        Path root = Files.createDirectories(work.resolve("root/opt")).getParent();
        Files.setAttribute(root, "unix:uid", 65534);
        Files.setAttribute(root.resolve("opt"), "unix:uid", 65534);
        Files.setAttribute(root.resolve("opt"), "unix:mode", 0777);
        // Root without its capabilities is an ordinary user, who can still read the class path.
        List<Object> extract = new ArrayList<>(List.of("setpriv", "--bounding-set=-all"));
        extract.addAll(Run.java(Main.class.getName(), "extract", "-C", root));
        extract.add(TestPackage.named("b")
                .files(TestFile.regular("/opt/b", "x"), TestFile.regular("/top", "x"))
                .writeTo(work));
        extract.add(TestPackage.named("a")
                .files(TestFile.directory("/opt", 0755), TestFile.regular("/opt/a", "x"))
                .writeTo(work));
        assertThat(Run.of(Map.of(), extract).err())
                .contains("cannot extract /top", "permission denied", "/opt: left the mode and time");
        assertThat(root.toFile().list()).containsExactly("opt");
        assertThat(root.resolve("opt").toFile().list()).containsExactly("a");
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void unreadableFileIsCopiedToAnotherMount() throws IOException {
        Path otherMount = Path.of("/dev/shm");
        assumeTrue(
                System.getProperty("user.name").equals("root") && Files.isWritable(otherMount),
                "needs root and /dev/shm");
        Path root = Files.createDirectory(work.resolve("root"));
        // A read-only target makes the extraction stage its files in the temporary directory.
        Files.setAttribute(root, "unix:mode", 0555);
        List<Object> extract = new ArrayList<>(List.of("setpriv", "--bounding-set=-all"));
        extract.addAll(Run.java("-Djava.io.tmpdir=" + otherMount, Main.class.getName(), "extract", "-C", root));
        extract.add(TestPackage.named("a")
                .files(TestFile.regular("/shadow", "x").withMode(0100000))
                .writeTo(work));
        assertThat(Run.of(Map.of(), extract)).isEqualTo(new Run(0, "", ""));
        assertThat(root.resolve("shadow")).hasContent("x");
        assertThat(Files.getAttribute(root.resolve("shadow"), "unix:mode")).isEqualTo(0100000);
        assertThat(Files.getAttribute(root, "unix:mode")).isEqualTo(040555);
    }

    @Test
    void includeTakesPathsWithWhatIsBelowThemAndNamesAPatternThatMatchesNothing() {
        Run run = Cli.run(
                "extract",
                "-C",
                work,
                "--include",
                "etc/*.conf",
                "--include",
                "/usr/share/hello/sealed/",
                "--include",
                "/absent",
                TestData.rpm("plain/hello"));
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).isEqualTo("rpm4j: --include \"/absent\" matches no file\n");
        assertThat(work.resolve("etc/hello.conf")).exists();
        assertThat(work.resolve("usr/share/hello").toFile().list()).containsExactly("sealed");
        assertThat(work.resolve("usr/share/hello/sealed/inside")).exists();
    }

    @Test
    void interruptWhileAServerIsSilentIsNotTheServersFailure() throws IOException {
        Thread caller = Thread.currentThread();
        try (TestServer server = new TestServer(exchange -> {
            caller.interrupt();
            TestServer.stall();
        })) {
            Throwable thrown = catchThrowable(() -> RpmFile.open(
                    server.uri("a.rpm"), TagSelector.ALL, Limits.defaults().withStallTimeout(Duration.ofSeconds(1))));
            assertThat(Thread.interrupted()).isTrue();
            assertThat(thrown).isInstanceOf(InterruptedIOException.class);
        }
    }
}
