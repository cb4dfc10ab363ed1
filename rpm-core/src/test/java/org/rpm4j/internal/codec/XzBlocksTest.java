package org.rpm4j.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.ChannelStream;
import org.rpm4j.internal.io.Channels;
import org.rpm4j.testkit.Bytes;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Decoding blocks side by side gives the bytes and the errors of decoding them in turn. */
class XzBlocksTest {
    private static final int BLOCK = 300_000;
    private static final byte[] PLAIN = new byte[5 * BLOCK];

    static {
        new Random(1).nextBytes(PLAIN);
    }

    @TempDir
    Path work;

    private static byte[] compressed() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (XZOutputStream xz = new XZOutputStream(bytes, new LZMA2Options(0))) {
            for (int at = 0; at < PLAIN.length; at += BLOCK) {
                xz.write(PLAIN, at, BLOCK);
                xz.endBlock();
            }
        }
        return bytes.toByteArray();
    }

    private String outcome(byte[] stored, boolean whole) throws IOException {
        Path file = Files.write(work.resolve("stored"), Bytes.join(new byte[7], stored));
        try (SeekableByteChannel channel = Channels.open(file);
                Decompressor in = new Decompressor(Channels.stream(channel, 7), "stored", 7, Limits.defaults())) {
            if (whole) in.expectWholeRead(0);
            return Bytes.hex("SHA-256", in.readAllBytes());
        } catch (RpmFormatException e) {
            return e.reason();
        }
    }

    @Test
    void blocksAreDecodedSideBySideOnlyWithinTheMemoryLimit() throws IOException {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "needs two cores");
        InputStream plain = InputStream.nullInputStream();
        try (SeekableByteChannel channel = Channels.open(Files.write(work.resolve("xz"), compressed()))) {
            ChannelStream file = (ChannelStream) Channels.stream(channel, 0);
            assertThat(XzBlocks.open(file, 4096, 2, ArrayCache.getDummyCache(), plain)
                            .readAllBytes())
                    .isEqualTo(PLAIN);
            assertThat(XzBlocks.open(file, 500, 2, ArrayCache.getDummyCache(), plain))
                    .isSameAs(plain);
        }
    }

    @Test
    void streamsMayFollowEachOther() throws IOException {
        assertThat(outcome(Bytes.join(compressed(), new byte[8], compressed()), true))
                .isEqualTo(Bytes.hex("SHA-256", PLAIN, PLAIN));
    }

    @Test
    void damageAnywhereIsReportedAsByThePlainDecoder() throws IOException {
        byte[] sound = compressed();
        String right = Bytes.hex("SHA-256", PLAIN);
        assertThat(outcome(sound, true)).isEqualTo(right);
        List<byte[]> damaged = new ArrayList<>(
                List.of(Arrays.copyOf(sound, sound.length - 5), Bytes.join(sound, new byte[] {1, 2, 3, 4})));
        for (int at = 1000; at < sound.length; at += BLOCK) damaged.add(Bytes.flipped(sound, at, 1));
        // The last check, the index and the footer.
        for (int back = 1; back < 70; back += 2) damaged.add(Bytes.flipped(sound, sound.length - back, 1));
        for (byte[] stored : damaged)
            assertThat(outcome(stored, true)).isEqualTo(outcome(stored, false)).isNotEqualTo(right);
    }
}
