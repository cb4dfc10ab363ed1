package org.rpm4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.AtomicFile;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.payload.Payload;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Cpio;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

/** Failures that neither real packages nor random damage are likely to cause. */
class RareFailuresTest {
    private static final TestFile A = TestFile.regular("/a", "one");
    private static final TestFile B = TestFile.regular("/b", "one");

    @TempDir
    Path work;

    private static RpmFile read(TestPackage rpm) throws IOException {
        return RpmFile.read(new ByteArrayInputStream(rpm.bytes()));
    }

    private static void writeCpio(TestPackage rpm) throws IOException {
        try (RpmFile file = read(rpm);
                Payload payload = file.payload()) {
            payload.writeCpio(OutputStream.nullOutputStream());
        }
    }

    @Test
    void signatureHeaderLargerThanTheFormatAllowsIsRefusedUnderAnyLimit() throws IOException {
        byte[] bytes = TestPackage.named("a").bytes();
        ByteBuffer.wrap(bytes).putInt(96 + 12, 100 << 20);
        Path file = Files.write(work.resolve("a.rpm"), bytes);
        assertThatThrownBy(() ->
                        RpmFile.open(file, TagSelector.ALL, Limits.defaults().withHeaderBytes(1 << 30)))
                .isInstanceOf(RpmFormatException.class)
                .hasMessageContaining("more than the format allows");
    }

    @Test
    void directoryNameOfAbsurdLengthIsMalformed() throws IOException {
        try (RpmFile rpm = read(TestPackage.named("a").files(TestFile.regular("/" + "x".repeat(100_000) + "/a", "")))) {
            assertThatThrownBy(() -> rpm.files().get(0).path()).hasMessageContaining("has a name of more than");
        }
    }

    @Test
    void cpioIsNotWrittenFromMixedEntries() {
        byte[] content = Bytes.padded("one".getBytes(UTF_8), 4);
        assertThatThrownBy(() -> writeCpio(TestPackage.named("a")
                        .files(A, B)
                        .archive(sound -> Bytes.join(
                                Cpio.head("./a", A.mode(), 3, 0, 1),
                                content,
                                Cpio.strippedHead(1),
                                content,
                                Cpio.trailer()))))
                .hasMessageContaining("mixes ordinary and stripped");
    }

    @Test
    void cpioIsNotWrittenWithOtherLinksThanTheHeaders() {
        byte[] content = Bytes.padded("one".getBytes(UTF_8), 4);
        assertThatThrownBy(() -> writeCpio(TestPackage.named("a")
                        .files(A.withInode(1), B.withInode(1))
                        .archive(sound -> Bytes.join(
                                Cpio.head("./a", A.mode(), 3, 7, 2),
                                content,
                                Cpio.head("./b", B.mode(), 3, 8, 2),
                                content,
                                Cpio.trailer()))))
                .hasMessageContaining("different hard links");
    }

    @Test
    void cpioCannotHoldFourGibibytes() {
        assertThatThrownBy(() -> writeCpio(
                        TestPackage.named("a").format(6).files(A).header(header -> header.numbers(5008, 8, 1L << 32))))
                .hasMessageContaining("which cpio cannot hold");
    }

    @Test
    void payloadGoesOnlyForward() throws IOException {
        try (RpmFile rpm = read(TestPackage.named("a").files(A, B));
                Payload payload = rpm.payload()) {
            InputStream first = payload.next().orElseThrow().content();
            payload.next();
            assertThatThrownBy(first::read)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("moved on");
            assertThatThrownBy(() -> payload.extractTo(work)).hasMessageContaining("already read");
            assertThatThrownBy(() -> payload.stageIn(work)).hasMessageContaining("already read");
            assertThatThrownBy(() -> payload.openFile("/a")).hasMessageContaining("already moved past");
            assertThatThrownBy(rpm::payload).hasMessageContaining("only once");
        }
        assertThat(work).isEmptyDirectory();
    }

    @Test
    void failedReadOfAPayloadIsNotReportedAsCorruption() throws IOException {
        byte[] bytes = TestPackage.named("a").files(A).bytes();
        IOException unplugged = new IOException("unplugged");
        InputStream failing =
                new SequenceInputStream(new ByteArrayInputStream(bytes, 0, bytes.length - 20), new BlockStream() {
                    @Override
                    protected int fill(byte[] into, int offset, int length) throws IOException {
                        throw unplugged;
                    }
                });
        try (RpmFile rpm = RpmFile.read(failing);
                Payload payload = rpm.payload()) {
            assertThatThrownBy(() -> payload.extractTo(work))
                    .hasMessageContaining("unplugged")
                    .isNotInstanceOf(RpmFormatException.class);
        }
        assertThat(work).isEmptyDirectory();
    }

    @Test
    void interruptEndsAScanWithoutReportingFilesAsUnreadable() {
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> RpmFolder.scan(TestData.file("packages"), TagSelector.NEVRA, RpmFile::nevra))
                    .isInstanceOf(InterruptedIOException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void smallFilesAreReadAndWrittenOnlyWhereThatMakesSense() throws IOException {
        Path binary = Files.write(work.resolve("list"), new byte[] {'a', 'b', 'c', '\n', 'd', 0, 'e'});
        assertThatThrownBy(() -> TextFiles.readList(binary)).hasMessageContaining("not a text file");
        assertThatThrownBy(() -> TextFiles.readAtMost(binary, 6)).hasMessageContaining("more than 6 bytes");
        assertThatThrownBy(() -> AtomicFile.write(work, new byte[1])).hasMessageContaining("this is a directory");
        assertThatThrownBy(() -> AtomicFile.write(work.resolve("no/file"), new byte[1]))
                .hasMessageContaining("directory does not exist");
        assertThat(work.toFile().list()).containsExactly("list");
    }
}
