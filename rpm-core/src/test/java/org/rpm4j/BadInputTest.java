package org.rpm4j;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class BadInputTest {
    private static final byte[] SOUND =
            TestPackage.named("a").files(TestFile.regular("/a", "x")).bytes();

    @TempDir
    Path directory;

    private static int mainHeader() throws IOException {
        return (int) RpmFile.wrap(ByteBuffer.wrap(SOUND)).header().offset();
    }

    /** Every way of opening must give the same error. */
    private void assertRefused(byte[] bytes, String reason) throws IOException {
        Path file = Files.write(directory.resolve("bad.rpm"), bytes);
        for (Callable<?> open : List.<Callable<?>>of(
                () -> RpmFile.open(file),
                () -> RpmFile.open(file, TagSelector.NEVRA),
                () -> RpmFile.wrap(ByteBuffer.wrap(bytes)),
                () -> RpmFile.read(new ByteArrayInputStream(bytes)))) {
            assertThatThrownBy(open::call)
                    .isInstanceOf(RpmFormatException.class)
                    .hasMessageContaining(" at byte ")
                    .hasMessageContaining(reason);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "''|empty",
                "<!DOCTYPE html><p>404|HTML page",
                "version https://git-lfs.github.com/spec/v1|Git LFS pointer",
                "'!<arch>\ndebian-binary  '|Debian package",
                "anything|not an RPM package"
            })
    void errorNamesTheActualFileType(String content, String reason) throws IOException {
        assertRefused(content.getBytes(UTF_8), reason);
    }

    @Test
    void everyTruncationInTheHeadersIsDetected() throws IOException {
        int end = mainHeader()
                + RpmFile.wrap(ByteBuffer.wrap(SOUND)).header().bytes().limit();
        for (int length = 1; length < end; length++) assertRefused(Arrays.copyOf(SOUND, length), "truncated");
    }

    @ParameterizedTest
    @CsvSource({
        "0,0,header magic",
        "8,0,0 entries",
        "8,70000,70000 entries",
        "12,900000000,withHeaderBytes",
        "32,5,reserved",
        "36,12,unknown type",
        "52,4,count",
        "60,2,impossible count",
        "72,0,overlaps",
        "40,-1,negative",
        "40,99999,past the end",
        "24,0,span"
    })
    void inconsistentIndexIsRefused(int offset, int value, String reason) throws IOException {
        byte[] bytes = ByteBuffer.wrap(SOUND.clone())
                .putInt(mainHeader() + offset, value)
                .array();
        assertRefused(bytes, offset == 52 ? "tag 1000" : reason);
    }

    @Test
    void signatureTagInTheMainHeaderIsRefused() throws IOException {
        assertRefused(
                TestPackage.named("a")
                        .header(header -> header.string(273, "00"))
                        .bytes(),
                "belongs in the signature header");
        assertRefused(
                TestPackage.named("a").header(header -> header.remove(1000)).bytes(), "no NAME");
    }

    @Test
    void limitCanBeConfigured() {
        assertThatThrownBy(() -> RpmFile.wrap(
                        ByteBuffer.wrap(SOUND),
                        "a.rpm",
                        TagSelector.ALL,
                        Limits.defaults().withHeaderBytes(500)))
                .isInstanceOf(RpmLimitException.class)
                .hasMessageContaining("limit is 500");
    }

    @Test
    void lazyAccessorNamesTheFileAndTheTag() throws IOException {
        byte[] bytes = TestPackage.named("a")
                .files(TestFile.regular("/a", "x"))
                .requires("b")
                .header(header -> header.numbers(1116, 4, 7)
                        .numbers(1048, 4, 1, 2)
                        .raw(1014, 6, 1, new byte[] {'x'})
                        .string(1015, "y"))
                .bytes();
        RpmFile rpm = RpmFile.wrap(ByteBuffer.wrap(bytes));
        assertThatThrownBy(rpm::files)
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("<buffer> at byte")
                .hasMessageContaining("DIRINDEXES");
        assertThatThrownBy(rpm::requires).hasCauseInstanceOf(RpmFormatException.class);
        assertThatThrownBy(rpm::license).hasMessageContaining("runs past");
    }
}
