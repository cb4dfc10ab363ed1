package org.rpm4j.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.rpm4j.testkit.Bytes;

/** The judge is zstd-jni, which is the reference implementation. */
class ZstdFallbackTest {
    private static byte[] decode(byte[] stored, long windowLimit) throws IOException {
        return ZstdFallback.open(new ByteArrayInputStream(stored), "a", windowLimit)
                .readAllBytes();
    }

    private static byte[] streamed(byte[] plain, int level, boolean checksum) throws IOException {
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        try (OutputStream out = new ZstdOutputStream(stored, level).setChecksum(checksum)) {
            out.write(plain);
        }
        return stored.toByteArray();
    }

    @Test
    void decodesWhatZstdWritesAtEveryLevelOfRpm() throws IOException {
        Random random = new Random(1);
        for (int level = 1; level <= 19; level += 3) {
            for (int size : new int[] {0, 1, 255, 256, 70_000, 300_000}) {
                byte[] plain = new byte[size];
                int alphabet = 1 << (random.nextInt(3) * 4);
                for (int i = 0; i < size; i++) plain[i] = (byte) random.nextInt(alphabet);
                assertThat(decode(streamed(plain, level, random.nextBoolean()), 128 << 20))
                        .isEqualTo(plain);
                assertThat(decode(Zstd.compress(plain, level), 128 << 20)).isEqualTo(plain);
            }
        }
    }

    @Test
    void skipsSkippableFramesAndJoinsTheOthers() throws IOException {
        byte[] skippable = {0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9};
        assertThat(decode(
                        Bytes.join(skippable, Zstd.compress(new byte[] {1}), skippable, Zstd.compress(new byte[] {2})),
                        1 << 20))
                .containsExactly(1, 2);
    }

    @Test
    void windowIsCheckedInEveryFrame() throws IOException {
        byte[] two = Bytes.join(Zstd.compress(new byte[1]), streamed(new byte[1], 19, false));
        assertThatThrownBy(() -> decode(two, 1 << 20)).isInstanceOf(ZstdFallback.WindowLimitException.class);
    }

    @Test
    void truncationIsAnErrorAtEveryByte() throws IOException {
        byte[] stored = streamed("some text, some text, some text".getBytes(UTF_8), 3, true);
        for (int length = 1; length < stored.length; length++) {
            byte[] part = Arrays.copyOf(stored, length);
            assertThatThrownBy(() -> decode(part, 128 << 20)).isInstanceOf(IOException.class);
        }
    }
}
