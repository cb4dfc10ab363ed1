package org.rpm4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.Header;
import org.rpm4j.header.TagSelector;
import org.rpm4j.payload.Extraction;
import org.rpm4j.payload.Payload;
import org.rpm4j.query.QueryFormat;
import org.rpm4j.query.QueryLayouts;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Cpio;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.version.Nevra;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAOutputStream;

/** Valid packages that rpmbuild does not make, and ambiguous ones. What rpm does with each was tried with rpm 4.18. */
class UnusualPackagesTest {
    @TempDir
    Path directory;

    private static TestPackage simple() {
        return TestPackage.named("a").files(TestFile.regular("/d/a", "hello"));
    }

    private static RpmFile open(TestPackage rpm) throws IOException {
        return RpmFile.wrap(ByteBuffer.wrap(rpm.bytes()));
    }

    private Extraction extract(TestPackage rpm) throws IOException {
        try (Payload payload = open(rpm).payload()) {
            return payload.extractTo(directory);
        }
    }

    private static byte[] cpio(TestPackage rpm) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Payload payload = open(rpm).payload()) {
            payload.writeCpio(out);
        }
        return out.toByteArray();
    }

    @Test
    void tagThatOccursTwiceIsRefused() throws IOException {
        byte[] bytes = simple().bytes();
        Header header = open(simple()).header();
        ByteBuffer.wrap(bytes)
                .putInt((int) header.offset() + 16 + 16 * header.tags().indexOf(1014), 1000);
        assertThatThrownBy(() -> RpmFile.wrap(ByteBuffer.wrap(bytes)))
                .hasMessageContaining("tag 1000 of the main header occurs more than once");
    }

    @Test
    void selectorAndFullReadAgreeOnEveryChangedByte() throws IOException {
        byte[] sound = Files.readAllBytes(TestData.rpm("plain/hello"));
        Path file = directory.resolve("a.rpm");
        for (int at = 0; at < RpmFile.wrap(ByteBuffer.wrap(sound)).payloadOffset(); at++) {
            Files.write(file, Bytes.flipped(sound, at, 1 << (at % 8)));
            assertThat(outcome(file, TagSelector.NEVRA)).as("byte %d", at).isEqualTo(outcome(file, TagSelector.ALL));
        }
    }

    private static String outcome(Path file, TagSelector selector) {
        try (RpmFile rpm = RpmFile.open(file, selector)) {
            return rpm.nevra() + " " + rpm.formatVersion();
        } catch (IOException | UncheckedIOException e) {
            return e.getMessage();
        }
    }

    @Test
    void signedArchiveSizeOverridesTheUnsignedOne() throws IOException {
        RpmFile rpm = open(simple().header(header -> header.numbers(1046, 4, 248))
                .signature((signature, header, payload) ->
                        signature.numbers(1007, 4, 9).numbers(271, 8, 9)));
        assertThat(rpm.archiveSize()).hasValue(248);
        assertThat(QueryFormat.parse("%{ARCHIVESIZE} %{LONGARCHIVESIZE}").format(rpm))
                .isEqualTo("248 248");
    }

    @Test
    void cpioAttributesMatchTheHeader() throws IOException {
        TestFile[] files = {TestFile.regular("/a", "hello"), TestFile.symlink("/l", "a")};
        byte[] sound = Cpio.archive(List.of(files), false);
        byte[] changed =
                Cpio.archive(List.of(files[0].withMode(0104755), TestFile.symlink("/l", "/etc/shadow")), false);
        assertThat(cpio(TestPackage.named("a").files(files))).isEqualTo(sound);
        assertThat(cpio(TestPackage.named("a").files(files).archive(archive -> changed)))
                .isEqualTo(sound);
    }

    @Test
    void oldWeakDependenciesAreQueried() throws IOException {
        RpmFile rpm = open(simple().dependency("oldsuggests", "wish", 1 << 27).dependency("oldsuggests", "hint", 0));
        assertThat(QueryLayouts.dependencies(DependencyKind.RECOMMENDS).format(rpm))
                .isEqualTo("wish\n");
        assertThat(QueryLayouts.dependencies(DependencyKind.SUGGESTS).format(rpm))
                .isEqualTo("hint\n");
    }

    @Test
    void emptyArchiveIsValidOnlyWithoutFiles() throws IOException {
        assertThat(extract(TestPackage.named("a").archive(archive -> new byte[0]))
                        .written())
                .isEmpty();
        assertThatThrownBy(() -> extract(simple().archive(archive -> new byte[0])))
                .hasMessageContaining("lacks /d/a");
    }

    @ParameterizedTest
    @CsvSource({"4,0,0", "0,0,0", "3,0,1", "0,4,4", "1,2,3"})
    void lzmaMayHaveAnyProperties(int lc, int lp, int pb) throws IOException {
        LZMA2Options options = new LZMA2Options(1);
        options.setLcLp(lc, lp);
        options.setPb(pb);
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        try (OutputStream out = new LZMAOutputStream(stored, options, -1)) {
            out.write(cpio(simple()));
        }
        assertThat(open(simple().compression(archive -> stored.toByteArray()))
                        .readFile("/d/a")
                        .orElseThrow())
                .asString(UTF_8)
                .isEqualTo("hello");
    }

    @Test
    void modeWithoutATypeIsRefusedForThat() {
        assertThatThrownBy(() -> extract(TestPackage.named("a")
                        .files(TestFile.regular("/a", "hello").withMode(0644))))
                .hasMessageContaining("mode 0644, which names no file type");
    }

    @ParameterizedTest
    @ValueSource(strings = {"..//a", "a//b//c/", "/a//b", "a///b", "//a", "a//", "-x///%s'\n"})
    void linkKeepsItsTargetByteForByte(String target) throws IOException {
        assertThat(extract(TestPackage.named("a").files(TestFile.symlink("/l", target)))
                        .skipped())
                .isEmpty();
        assertThat(Files.readSymbolicLink(directory.resolve("l"))).hasToString(target);
    }

    static List<TestFile> misfits() {
        return List.of(
                TestFile.symlink("/d", "e"),
                TestFile.regular("/d", ""),
                TestFile.regular("/d/a/b", ""),
                TestFile.directory("/d/a", 0755),
                TestFile.regular("/first/b", ""),
                TestFile.regular("/new/" + "x".repeat(300), ""));
    }

    @ParameterizedTest
    @MethodSource("misfits")
    void packageThatDoesNotFitChangesNothing(TestFile misfit) throws IOException {
        extract(simple());
        assertThatThrownBy(() -> extract(TestPackage.named("b")
                        .files(TestFile.directory("/e", 0755), TestFile.regular("/first", ""), misfit)))
                .isInstanceOf(IOException.class);
        try (Stream<Path> all = Files.walk(directory)) {
            assertThat(all).containsExactly(directory, directory.resolve("d"), directory.resolve("d/a"));
        }
    }

    @Test
    void packageWhoseLinkIsAnotherPackagesDirectoryGoesFirst() throws IOException {
        List<RpmFile> given = List.of(
                open(simple()),
                open(TestPackage.named("b").files(TestFile.symlink("/x", "y"))),
                open(TestPackage.named("filesystem").files(TestFile.symlink("/d", "usr/d"))));
        assertThat(Extraction.order(given)).extracting(RpmFile::name).containsExactly("filesystem", "a", "b");
    }

    @Test
    void oneReadersInterruptLeavesTheFileOpenForOthers() throws IOException {
        try (RpmFile rpm = RpmFile.open(simple().writeTo(directory))) {
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> rpm.readFile("/d/a")).isInstanceOf(InterruptedIOException.class);
            assertThat(Thread.interrupted()).isTrue();
            assertThat(rpm.readFile("/d/a")).isPresent();
        }
    }

    @DisabledOnOs(OS.WINDOWS)
    @Test
    void searchFindsUpperCaseNamesAndListsLinkedDirectories() throws IOException {
        Path file = Files.write(directory.resolve("A.RPM"), simple().bytes());
        Path link = Files.createSymbolicLink(
                directory.resolve("more"), TestData.file("packages").toAbsolutePath());
        assertThat(RpmFolder.search(directory).files()).containsExactly(file);
        assertThat(RpmFolder.search(directory).linkedFolders()).containsExactly(link);
    }

    @Test
    void nevraMayStartWithItsEpoch() {
        assertThat(Nevra.parse("1:foo-bar-1.0-1.x86_64")).hasToString("foo-bar-1:1.0-1.x86_64");
        assertThatIllegalArgumentException().isThrownBy(() -> Nevra.parse("1:foo-2:1.0-1.x86_64"));
        assertThatIllegalArgumentException().isThrownBy(() -> Nevra.parse("1:-1.0-1.x86_64"));
    }
}
