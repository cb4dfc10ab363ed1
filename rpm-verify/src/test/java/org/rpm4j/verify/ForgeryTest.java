package org.rpm4j.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestData;

class ForgeryTest {
    @ParameterizedTest
    @ValueSource(strings = {"rsa2048", "ed25519"})
    void noChangedByteOfHeaderOrPayloadIsVerified(String key) throws IOException {
        RpmVerifier verifier = RpmVerifier.of(Keyring.load(TestData.file("keys/" + key + ".asc")));
        byte[] signed = Files.readAllBytes(TestData.rpm("signed/" + key));
        assertThat(verifier.verify(new ByteArrayInputStream(signed)).isVerified())
                .isTrue();
        int start;
        try (RpmFile rpm = RpmFile.wrap(ByteBuffer.wrap(signed))) {
            start = (int) rpm.header().offset();
        }
        Random random = new Random(1);
        for (int at = start; at < signed.length; at++) {
            byte[] forged = Bytes.flipped(signed, at, 1 + random.nextInt(255));
            assertThat(verifier.verify(new ByteArrayInputStream(forged)).status())
                    .as("byte %d", at)
                    .isNotEqualTo(Status.VERIFIED);
        }
    }
}
