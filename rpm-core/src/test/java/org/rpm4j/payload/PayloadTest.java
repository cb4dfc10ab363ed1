package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Cpio;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class PayloadTest {
    private static final TestFile[] FILES = {
        TestFile.regular("/a", "shared").withInode(7),
        TestFile.regular("/b", "own"),
        TestFile.regular("/c", "shared").withInode(7),
        TestFile.regular("/ghost", "").asGhost(),
        TestFile.symlink("/link", "b"),
        TestFile.regular("/empty", "")
    };

    private static RpmFile open(TestPackage built, Limits limits) throws IOException {
        return RpmFile.wrap(ByteBuffer.wrap(built.bytes()), "a.rpm", TagSelector.ALL, limits);
    }

    private static List<String> entries(RpmFile rpm) throws IOException {
        List<String> entries = new ArrayList<>();
        try (rpm;
                Payload payload = rpm.payload()) {
            for (Optional<PayloadEntry> next = payload.next(); next.isPresent(); next = payload.next()) {
                entries.add(next.get() + "=" + new String(next.get().content().readAllBytes(), UTF_8)
                        + next.get().hardLinkTo().map(FileInfo::path).orElse(""));
            }
        }
        return entries;
    }

    private static List<String> entries(TestPackage built) throws IOException {
        return entries(open(built, Limits.defaults()));
    }

    private static void assertRefused(TestPackage built, String reason) {
        assertThatThrownBy(() -> entries(built))
                .isInstanceOf(RpmFormatException.class)
                .hasMessageStartingWith("a.rpm at byte")
                .hasMessageContaining(reason);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"plain/hello", "payloads/bzip2", "payloads/xz", "payloads/lzma", "payloads/zstd", "payloads/none"
            })
    void everyCompressionIsReadAndEveryCutIsFound(String name) throws IOException {
        assertThat(entries(RpmFile.open(TestData.rpm(name))))
                .hasSize(12)
                .contains("/etc/hello.conf=greeting=hello\n", "/usr/share/hello/grüß dich=between\n");
        byte[] bytes = Files.readAllBytes(TestData.rpm(name));
        for (long length = RpmFile.wrap(ByteBuffer.wrap(bytes)).payloadOffset();
                length < bytes.length - 8;
                length += 7) {
            ByteBuffer cut = ByteBuffer.wrap(bytes, 0, (int) length);
            assertThatThrownBy(() -> entries(RpmFile.wrap(cut))).isInstanceOf(RpmFormatException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6})
    void hardLinksComeAfterTheirContentInEveryFormat(int format) throws IOException {
        TestPackage built = TestPackage.named("a").format(format).files(FILES);
        assertThat(entries(built)).containsExactly("/b=own", "/c=shared", "/a=/c", "/link=", "/empty=");
        RpmFile rpm = open(built, Limits.defaults());
        assertThat(rpm.readFile("/a").orElseThrow()).asString(UTF_8).isEqualTo("shared");
        for (String absent : List.of("/ghost", "/link", "/nope"))
            assertThat(rpm.readFile(absent)).isEmpty();
    }

    @Test
    void sourceAndEmptyPackagesAreRead() throws IOException {
        assertThat(entries(RpmFile.open(TestData.rpm("plain/hello.src"))))
                .hasSize(2)
                .contains("greeting.txt=Hello, world.\n");
        assertThat(entries(RpmFile.open(TestData.rpm("plain/empty.nosrc")))).hasSize(1);
        assertThat(entries(RpmFile.open(TestData.rpm("plain/empty")))).isEmpty();
    }

    @Test
    void manyFramesAndMembersAreOneStream() throws IOException {
        for (UnaryOperator<byte[]> compress : List.<UnaryOperator<byte[]>>of(Zstd::compress, Bytes::gzip)) {
            assertThat(entries(TestPackage.named("a")
                            .files(FILES)
                            .compression(archive -> Bytes.join(
                                    compress.apply(Arrays.copyOf(archive, 99)),
                                    compress.apply(Arrays.copyOfRange(archive, 99, archive.length))))))
                    .hasSize(5);
        }
    }

    @Test
    void archiveMustAgreeWithTheHeader() {
        TestFile a = TestFile.regular("/a", "one");
        Map<String, List<TestFile>> archives = Map.of(
                "does not match its SHA-256",
                List.of(TestFile.regular("/a", "two")),
                "8 bytes in the payload, but 3",
                List.of(TestFile.regular("/a", "too long")),
                "lacks /a",
                List.of(),
                "does not list",
                List.of(a, TestFile.regular("/b", "")),
                "twice",
                List.of(a, a));
        archives.forEach((reason, files) ->
                assertRefused(TestPackage.named("a").files(a).archive(old -> Cpio.archive(files, false)), reason));
        assertRefused(TestPackage.named("a").format(6).files(a).archive(old -> Cpio.strippedHead(9)), "file number 9");
        assertRefused(
                TestPackage.named("a").files(a).archive(old -> Bytes.join(old, new byte[2 << 20])),
                "after its cpio trailer");
        assertRefused(
                TestPackage.named("a")
                        .files(a.withInode(1), TestFile.regular("/b", "two").withInode(1)),
                "different content");
        assertRefused(TestPackage.named("a").header(header -> header.string(1124, "drpm")), "delta package");
    }

    @Test
    void wrongContentIsFoundEvenIfTheCallerStopsEarlyUnlessChecksAreOff() throws IOException {
        RpmFile rpm = open(
                TestPackage.named("a")
                        .files(TestFile.regular("/a", "one"))
                        .archive(old -> Cpio.archive(List.of(TestFile.regular("/a", "two")), false)),
                Limits.defaults());
        try (Payload checked = rpm.payload();
                Payload unchecked = rpm.payload().skipDigestChecks()) {
            assertThat(checked.next().orElseThrow().content().read()).isEqualTo('t');
            assertThatThrownBy(checked::next).hasMessageContaining("digest");
            assertThatThrownBy(checked::next).hasMessageContaining("digest");
            assertThat(unchecked.readFile("a").orElseThrow()).asString(UTF_8).isEqualTo("two");
        }
    }

    @Test
    void callerCanCapTheTotalOneFileAndTheDecoder() {
        TestPackage built = TestPackage.named("a").files(FILES);
        assertThatThrownBy(
                        () -> open(built, Limits.defaults().withPayloadBytes(8)).payload())
                .isInstanceOf(RpmLimitException.class)
                .hasMessageContaining("9 bytes");
        assertThatThrownBy(() -> open(built, Limits.defaults().withFileBytes(2)).readFile("/b"))
                .isInstanceOf(RpmLimitException.class);
        for (String name : List.of("xz", "lzma", "zstd")) {
            assertThatThrownBy(() -> entries(RpmFile.open(
                            TestData.rpm("payloads/" + name),
                            TagSelector.ALL,
                            Limits.defaults().withDecoderBytes(1 << 20))))
                    .as(name)
                    .isInstanceOf(RpmLimitException.class)
                    .hasMessageContaining("withDecoderBytes");
        }
    }

    @Test
    void ordinaryArchiveIsWrittenAsRpm2cpioWouldAndGnuCpioReadsAStrippedOne(@TempDir Path directory)
            throws IOException {
        ByteArrayOutputStream ordinary = new ByteArrayOutputStream();
        open(TestPackage.named("a").files(FILES), Limits.defaults()).payload().writeCpio(ordinary);
        assertThat(ordinary.toByteArray()).isEqualTo(Cpio.archive(List.of(FILES), false));
        try (OutputStream out = Files.newOutputStream(directory.resolve("archive"))) {
            open(TestPackage.named("a").format(6).files(FILES), Limits.defaults())
                    .payload()
                    .writeCpio(out);
        }
        assertThat(Run.of("cpio", "-i", "-D", directory, "-F", directory.resolve("archive"))
                        .status())
                .isZero();
        assertThat(directory.resolve("a")).hasContent("shared");
        assertThat(directory.resolve("link")).isSymbolicLink().hasContent("own");
        assertThat(Files.isSameFile(directory.resolve("a"), directory.resolve("c")))
                .isTrue();
    }
}
