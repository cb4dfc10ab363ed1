package org.rpm4j.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rpm4j.RpmFile;
import org.rpm4j.payload.Payload;
import org.rpm4j.write.Compression;
import org.rpm4j.write.RpmBuilder;

class LargePayloadTest {
    @Test
    void payloadThatIsDecodedAheadArrivesWholeOrFailsAndLeavesNoThread(@TempDir Path work) throws IOException {
        byte[] content = new byte[20 << 20];
        Random random = new Random(1);
        for (int i = 0; i < content.length; i += 50) content[i] = (byte) random.nextInt();
        Path file = RpmBuilder.of("a", "1", "1")
                .compression(Compression.parse("gzip:1"))
                .addFile("/a", content)
                .writeTo(work);
        try (RpmFile rpm = RpmFile.open(file);
                Payload payload = rpm.payload()) {
            payload.extractTo(work.resolve("out"));
        }
        assertThat(Arrays.equals(Files.readAllBytes(work.resolve("out/a")), content))
                .isTrue();
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
        try (RpmFile rpm = RpmFile.open(file);
                Payload payload = rpm.payload()) {
            assertThatThrownBy(() -> payload.extractTo(work.resolve("cut"))).hasMessageContaining("truncated");
            assertThat(Thread.getAllStackTraces().keySet())
                    .extracting(Thread::getName)
                    .doesNotContain("rpm4j-read-ahead");
        }
    }
}
