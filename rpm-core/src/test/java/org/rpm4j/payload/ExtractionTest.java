package org.rpm4j.payload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmFile;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.testkit.Cpio;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

@DisabledOnOs(OS.WINDOWS)
class ExtractionTest {
    @TempDir
    Path work;

    private Path target;
    private Path outside;

    @BeforeEach
    void makeDirectories() throws IOException {
        target = Files.createDirectory(work.resolve("target"));
        outside = Files.createDirectory(work.resolve("outside"));
    }

    private Extraction extract(TestPackage built, ExtractOption... options) throws IOException {
        return RpmFile.wrap(ByteBuffer.wrap(built.bytes())).payload().extractTo(target, options);
    }

    private void extract(TestFile... files) throws IOException {
        extract(TestPackage.named("a").files(files));
    }

    private static int mode(Path path) throws IOException {
        return (Integer) Files.getAttribute(path, "unix:mode") & 07777;
    }

    @Test
    void restoresContentModesTimesAndLinksTwiceOver() throws IOException {
        try (RpmFile rpm = RpmFile.open(TestData.rpm("plain/hello"))) {
            rpm.payload().extractTo(target);
            assertThat(rpm.payload().extractTo(target).skipped())
                    .extracting(Object::toString)
                    .containsExactly(
                            "/usr/bin/hello: dropped its setuid bit",
                            "/usr/share/hello/null: skipped a file of type character device");
        }
        Path share = target.resolve("usr/share/hello");
        assertThat(share.resolve("sealed/inside")).hasContent("inside");
        assertThat(mode(share.resolve("sealed"))).isEqualTo(0555);
        assertThat(mode(target.resolve("usr/bin/hello"))).isEqualTo(0755);
        assertThat(Files.isSameFile(share.resolve("a-link"), share.resolve("z-link")))
                .isTrue();
        for (Path path : List.of(share, share.resolve("README"), target.resolve("usr/bin/hi"))) {
            assertThat(Files.getLastModifiedTime(path, LinkOption.NOFOLLOW_LINKS)
                            .toInstant())
                    .isEqualTo(Instant.parse("2024-03-05T12:00:00Z"));
        }
        assertThat(target.toFile().list()).containsExactlyInAnyOrder("etc", "usr");
    }

    @Test
    void setuidAndPipesComeOnRequest() throws IOException {
        TestData.program("mknod");
        TestPackage built = TestPackage.named("a")
                .files(
                        TestFile.regular("/su", "").withMode(0104755),
                        TestFile.regular("/pipe", "").withMode(010600));
        assertThat(extract(built, ExtractOption.KEEP_SETUID, ExtractOption.CREATE_DEVICES)
                        .skipped())
                .isEmpty();
        assertThat(mode(target.resolve("su"))).isEqualTo(04755);
        assertThat(Files.readAttributes(target.resolve("pipe"), BasicFileAttributes.class)
                        .isOther())
                .isTrue();
    }

    @Test
    void noNameOrLinkLeadsOutside() throws IOException {
        TestFile through = TestFile.regular("/door/evil", "x");
        for (TestFile[] files : new TestFile[][] {
            {TestFile.regular("/../outside/evil", "x")},
            {TestFile.symlink("/door", outside.toString()), through},
            {TestFile.symlink("/door", "../outside"), through},
            {TestFile.symlink("/door", "../outside/"), through},
            {TestFile.symlink("/b", "../outside"), TestFile.symlink("/door", "b/"), through},
            {TestFile.symlink("/door", "door"), through},
            {TestFile.symlink("/up", "../"), TestFile.directory("/up/outside", 0)},
            {TestFile.symlink("/", "../outside")}
        }) {
            assertThatThrownBy(() -> extract(files))
                    .isInstanceOf(RpmFormatException.class)
                    .hasMessageContaining("refused to extract");
        }
        assertThat(outside).isEmptyDirectory();
        assertThat(mode(outside)).isNotZero();
    }

    @Test
    void linksThatWereAlreadyThereAreNotWrittenThrough() throws IOException {
        Path secret = Files.writeString(outside.resolve("secret"), "kept");
        Files.createSymbolicLink(target.resolve("soft"), secret);
        Files.createLink(target.resolve("hard"), secret);
        Files.createSymbolicLink(target.resolve("door"), outside);
        extract(
                TestFile.regular("/soft", "new"),
                TestFile.regular("/hard", "new"),
                TestFile.regular("/" + secret, "new"));
        assertThatThrownBy(() -> extract(TestFile.regular("/door/secret", "new")))
                .hasMessageContaining("leads out");
        assertThat(secret).hasContent("kept");
        assertThat(target.resolve("soft")).hasContent("new");
    }

    @Test
    void linkThatStaysInsideIsFollowedAndKeepsItsSpelling() throws IOException {
        extract(TestFile.symlink("/lib", "usr/./lib/"), TestFile.regular("/lib/libc.so", "x"));
        assertThat(target.resolve("usr/lib/libc.so")).hasContent("x");
        assertThat(Files.readSymbolicLink(target.resolve("lib"))).hasToString("usr/./lib/");
    }

    @Test
    void damagedPackageChangesNothing() throws IOException {
        Files.writeString(target.resolve("a"), "old");
        TestFile a = TestFile.regular("/a", "new");
        assertThatThrownBy(() -> extract(TestPackage.named("a")
                        .files(a, TestFile.regular("/b", "one"))
                        .archive(old -> Cpio.archive(List.of(a, TestFile.regular("/b", "two")), false))))
                .hasMessageContaining("digest");
        assertThat(target.toFile().list()).containsExactly("a");
        assertThat(target.resolve("a")).hasContent("old");
    }

    @Test
    void otherFileSystemsWorkAndKeepTheirOwnRules() throws IOException {
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
            target = windows.getPath("C:\\out");
            extract(TestFile.regular("/etc/a", "x"));
            assertThat(target.resolve("etc").resolve("a")).hasContent("x");
            assertThatThrownBy(() -> extract(TestFile.regular("/..\\evil", "x")))
                    .hasMessageContaining("refused");
        }
    }

    @Test
    void stagedFilesAppearOnlyWhenPlacedAndLeaveNothingIfTheyAreNot(@TempDir Path scratch) throws IOException {
        Path file =
                TestPackage.named("a").files(TestFile.regular("/etc/a", "one")).writeTo(scratch);
        Path target = scratch.resolve("staged");
        try (RpmFile rpm = RpmFile.open(file);
                StagedFiles kept = stage(rpm, target)) {
            StagedFiles dropped = stage(rpm, target);
            dropped.close();
            assertThatThrownBy(dropped::place).isInstanceOf(IllegalStateException.class);
            assertThat(target.resolve("etc")).doesNotExist();
            assertThat(kept.place().written()).hasSize(1);
            assertThatThrownBy(kept::place).isInstanceOf(IllegalStateException.class);
        }
        assertThat(target.resolve("etc/a")).hasContent("one");
        assertThat(target.toFile().list()).containsExactly("etc");
    }

    private static StagedFiles stage(RpmFile rpm, Path target) throws IOException {
        try (Payload payload = rpm.payload()) {
            return payload.stageIn(target);
        }
    }
}
