package org.rpm4j.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import com.google.common.jimfs.PathNormalization;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmExtractor;
import org.rpm4j.RpmFile;
import org.rpm4j.ScanResult;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class RpmExtractorTest {
    @TempDir
    Path work;

    private Path rpm(String name, TestFile... files) throws IOException {
        return TestPackage.named(name).files(files).writeTo(work.resolve("packages"));
    }

    private static Extraction extract(RpmExtractor extractor, Path file) throws IOException {
        return extractor.extractAll(List.of(file)).get(0).orThrow();
    }

    private static List<String> tree(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.skip(1)
                    .map(file -> root.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    @Test
    void linksOfOnePackageAreDirectoriesToTheOthersAndABadOneStopsNone() throws IOException {
        Path root = work.resolve("root");
        Path bad = Files.writeString(work.resolve("bad.rpm"), "no package");
        Path libc = rpm("libc", TestFile.regular("/lib/libc.so", "x"));
        Path filesystem = rpm("filesystem", TestFile.symlink("/lib", "usr/lib"), TestFile.directory("/usr/lib", 0755));
        assertThat(RpmExtractor.into(root).extractAll(List.of(bad, libc, filesystem)))
                .extracting(ScanResult::path, result -> result.error().isPresent())
                .containsExactly(tuple(filesystem, false), tuple(libc, false), tuple(bad, true));
        assertThat(tree(root)).containsExactly("lib", "usr", "usr/lib", "usr/lib/libc.so");
    }

    @Test
    void filterTakesAHardLinkWhoseContentComesWithAnotherName() throws IOException {
        Path file = rpm(
                "a",
                TestFile.regular("/a", "x").withInode(7),
                TestFile.regular("/b", "x").withInode(7),
                TestFile.regular("/c", "y"));
        for (String name : List.of("a", "b")) {
            Path root = work.resolve(name);
            assertThat(extract(
                                    RpmExtractor.into(root)
                                            .withFilter(info -> info.path().equals("/" + name)),
                                    file)
                            .written())
                    .hasSize(1);
            assertThat(tree(root)).containsExactly(name);
            assertThat(root.resolve(name)).hasContent("x");
        }
    }

    @Test
    void refusedOrInterruptedExtractionLeavesNotEvenItsDirectory() throws IOException {
        Path file = rpm("a", TestFile.regular("/a", "x"));
        RpmExtractor extractor = RpmExtractor.into(work.resolve("new/root"));
        assertThatThrownBy(() -> extract(
                        extractor.withCheck(rpm -> {
                            throw new IOException("unwanted");
                        }),
                        file))
                .hasMessage("unwanted");
        try {
            assertThatThrownBy(() -> extract(
                            extractor.withCheck(rpm -> Thread.currentThread().interrupt()), file))
                    .isInstanceOf(InterruptedIOException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(work.resolve("new")).doesNotExist();
    }

    @Test
    void leftoversOfAKilledProcessAreRemoved() throws IOException {
        Path left = Files.createDirectories(work.resolve("root/.rpm4j-staging-1-2-3"));
        Files.writeString(left.resolve("lock"), "\n");
        Files.writeString(left.resolve("0"), "half a file");
        extract(RpmExtractor.into(work.resolve("root")), rpm("a", TestFile.regular("/a", "x")));
        assertThat(tree(work.resolve("root"))).containsExactly("a");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void namesThatDifferOnlyInCaseNeverReplaceEachOther(boolean pathsAreEqualAsOnWindows) throws IOException {
        Path twins = rpm(
                "twins",
                TestFile.regular("/d/old", "new"),
                TestFile.regular("/d/xt_MARK.h", "upper"),
                TestFile.regular("/d/xt_mark.h", "lower"));
        try (FileSystem system = Jimfs.newFileSystem(Configuration.unix().toBuilder()
                .setNameCanonicalNormalization(PathNormalization.CASE_FOLD_ASCII)
                .setPathEqualityUsesCanonicalForm(pathsAreEqualAsOnWindows)
                .build())) {
            Path root = system.getPath("/root");
            RpmExtractor extractor = RpmExtractor.into(root);
            extract(extractor, rpm("old", TestFile.regular("/d/old", "old")));

            assertThatThrownBy(() -> extract(extractor, twins))
                    .hasMessageContaining("xt_mark.h")
                    .isNotInstanceOf(RpmFormatException.class);
            assertThat(tree(root)).containsExactly("d", "d/old");
            assertThat(root.resolve("d/old")).hasContent("old");

            for (int run = 0; run < 2; run++) {
                assertThat(extract(extractor.withOptions(ExtractOption.SKIP_UNSUPPORTED), twins)
                                .skipped())
                        .extracting(skipped -> skipped.file().path())
                        .containsExactly("/d/xt_mark.h");
            }
            for (String other : List.of("/d/XT_MARK.H", "/D/xt_MARK.h"))
                assertThatThrownBy(() -> extract(extractor, rpm("other", TestFile.regular(other, "other"))))
                        .hasMessageContaining("letter case");
            assertThat(root.resolve("d/xt_MARK.h")).hasContent("upper");
        }
    }

    @Test
    void namesThatTheTargetCannotHoldAreSkippedOnRequest() throws IOException {
        Path file = rpm(
                "a",
                TestFile.regular("/Data::Dumper.3pm", "x"),
                TestFile.regular("/d/" + "n".repeat(300), "x"),
                TestFile.regular("/plain", "x"));
        RpmExtractor onDisk = RpmExtractor.into(work.resolve("root"));
        assertThatThrownBy(() -> extract(onDisk, file)).hasMessageContaining("SKIP_UNSUPPORTED");
        assertThat(extract(onDisk.withOptions(ExtractOption.SKIP_UNSUPPORTED), file)
                        .skipped())
                .singleElement()
                .asString()
                .startsWith("/d/nnn");
        assertThat(work.resolve("root/plain")).hasContent("x");
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
            assertThat(extract(
                                    RpmExtractor.into(windows.getPath("C:\\out"))
                                            .withOptions(ExtractOption.SKIP_UNSUPPORTED),
                                    file)
                            .skipped())
                    .singleElement()
                    .asString()
                    .startsWith("/Data::Dumper.3pm");
        }
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void gnuTarReadsTheArchiveAsTheHeaderDescribesIt() throws IOException {
        String deep = "/" + "long-name/".repeat(15) + "file";
        Path file = rpm(
                "a",
                TestFile.directory("/d", 0750),
                TestFile.regular("/d/a", "x").withInode(7).withMode(0104755),
                TestFile.regular("/d/b", "x").withInode(7).withMode(0104755),
                TestFile.symlink("/l", deep),
                TestFile.regular(deep, "yz"),
                TestFile.regular("/ghost", "").asGhost());
        Path tar = work.resolve("a.tar");
        try (RpmFile rpm = RpmFile.open(file);
                Payload payload = rpm.payload();
                OutputStream out = Files.newOutputStream(tar)) {
            payload.writeTar(out);
        }
        Run listing = Run.of("tar", "-tvf", tar);
        assertThat(listing.err()).isEmpty();
        assertThat(listing.lines().stream()
                        .map(line -> line.replaceAll(" +", " ").replace(" 2020-09-13 12:26", "")))
                .containsExactlyInAnyOrder(
                        "drwxr-x--- root/root 0 ./d/",
                        "-rwsr-xr-x root/root 1 ./d/b",
                        "hrwsr-xr-x root/root 0 ./d/a link to ./d/b",
                        "lrwxrwxrwx root/root 0 ./l -> " + deep,
                        "-rw-r--r-- root/root 2 ." + deep);
        assertThat(Run.of("tar", "-xOf", tar, "." + deep).out()).isEqualTo("yz");
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void tarHoldsAnOwnerOfAnyLength() throws IOException {
        String owner = "o".repeat(91);
        Path file = TestPackage.named("a")
                .files(TestFile.regular("/" + "n".repeat(120), "x"))
                .header(header -> header.strings(1039, List.of(owner)))
                .writeTo(work);
        try (RpmFile rpm = RpmFile.open(file);
                OutputStream out = Files.newOutputStream(work.resolve("a.tar"))) {
            rpm.payload().writeTar(out);
        }
        assertThat(Run.of("tar", "-tvf", work.resolve("a.tar")).lines())
                .singleElement()
                .asString()
                .contains(" " + owner + "/root ")
                .endsWith("n".repeat(120));
    }

    @Test
    void laterPackageWinsEvenIfItsLinkMovesItToTheFront() throws IOException {
        Path root = work.resolve("root");
        Path user = rpm("user", TestFile.regular("/lib/f", "x"));
        Path one = rpm("one", TestFile.regular("/version", "1"));
        Path two = rpm("two", TestFile.regular("/version", "2"), TestFile.symlink("/lib", "lib64"));
        assertThat(RpmExtractor.into(root).extractAll(List.of(user, one, two)))
                .extracting(ScanResult::path)
                .containsExactly(one, two, user);
        assertThat(root.resolve("version")).hasContent("2");
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void linkInThePlaceOfADirectoryIsReportedAndItsTargetKeepsItsMode() throws IOException {
        RpmExtractor extractor = RpmExtractor.into(work.resolve("root"));
        extract(extractor, rpm("one", TestFile.directory("/real", 0755), TestFile.symlink("/d", "real")));
        assertThat(extract(extractor, rpm("two", TestFile.directory("/d", 0700), TestFile.regular("/d/f", "x")))
                        .skipped())
                .singleElement()
                .asString()
                .startsWith("/d: kept the symbolic link")
                .endsWith("/real");
        assertThat(Files.getAttribute(work.resolve("root/real"), "unix:mode")).isEqualTo(040755);
    }
}
