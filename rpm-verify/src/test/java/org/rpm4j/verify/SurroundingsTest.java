package org.rpm4j.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;
import org.rpm4j.testkit.TestServer;

/** What happens around a verification must not change its verdict. */
class SurroundingsTest {
    private static final Path SIGNED = TestData.rpm("signed/rsa2048");
    private final TestKey key = TestKey.of("eddsa");

    private static RpmVerifier verifier() throws IOException {
        return RpmVerifier.of(Keyring.load(TestData.file("keys")));
    }

    @Test
    void interruptThrowsAndCallsNothingCorrupt() throws IOException {
        RpmVerifier verifier = verifier();
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> verifier.verify(SIGNED)).isInstanceOf(InterruptedIOException.class);
            assertThatThrownBy(() -> verifier.verifyAll(List.of(SIGNED, SIGNED, SIGNED)))
                    .hasCauseInstanceOf(InterruptedIOException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void errorDistinguishesAnUnreadableFileFromACorruptOne(@TempDir Path directory) throws IOException {
        byte[] bytes = Files.readAllBytes(SIGNED);
        Path changed = Files.write(directory.resolve("changed.rpm"), Bytes.flipped(bytes, bytes.length - 9, 1));
        List<Verification> results = verifier().verifyAll(List.of(changed, directory.resolve("absent.rpm")));
        assertThat(results).extracting(Verification::status).containsOnly(Status.CORRUPT);
        assertThat(results.get(0).error()).isEmpty();
        assertThat(results.get(1).error()).containsInstanceOf(NoSuchFileException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "SUN,MD5,VERIFIED,",
        "SUN,SHA-256,UNTRUSTED,no SHA-256",
        "SunJCE,RSA/ECB/PKCS1Padding,UNTRUSTED,no raw RSA"
    })
    void algorithmThatTheJvmLacksIsNamed(String provider, String algorithm, Status status, String named)
            throws IOException {
        RpmVerifier verifier = verifier();
        Provider real = Security.getProvider(provider);
        int place = List.of(Security.getProviders()).indexOf(real) + 1;
        Security.removeProvider(provider);
        Security.addProvider(new Without(provider.equals("SUN") ? real : null, algorithm));
        try {
            Verification result = verifier.verify(SIGNED);
            assertThat(result.status()).isEqualTo(status);
            if (named != null) assertThat(result.reason().orElseThrow()).contains(named);
        } finally {
            Security.removeProvider("Without");
            Security.insertProviderAt(real, place);
        }
    }

    private static final class Without extends Provider {
        private static final long serialVersionUID = 1;
        private final Provider real;
        private final String algorithm;

        Without(Provider real, String algorithm) {
            super("Without", "1", "");
            this.real = real;
            this.algorithm = algorithm;
        }

        @Override
        public Service getService(String type, String name) {
            return real == null || name.equalsIgnoreCase(algorithm) ? null : real.getService(type, name);
        }
    }

    @Test
    void headerSignatureCannotStandForAMissingPayload() throws Exception {
        byte[] rpm = TestPackage.named("a")
                .files(TestFile.regular("/a", "content"))
                .compression(archive -> new byte[0])
                .header(header -> header.remove(5092, 5097))
                .signature((signature, header, payload) -> signature.binary(1005, key.sign(header)))
                .bytes();
        Verification result = RpmVerifier.of(TestKey.keyring(key.certificate())).verify(new ByteArrayInputStream(rpm));
        assertThat(result.status()).isEqualTo(Status.UNTRUSTED);
    }

    @Test
    void emptyPathIsNotTheCurrentDirectory() {
        assertThatThrownBy(() -> Keyring.load(Path.of("")))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("empty");
    }

    @Test
    void keysLoadFromAUrl() throws IOException {
        try (TestServer server = new TestServer(TestServer.files(TestData.file("keys")))) {
            Keyring keyring = Keyring.builder()
                    .add(server.uri("rsa2048.asc"))
                    .add(TestData.file("keys/ed25519.asc").toUri())
                    .build();
            assertThat(keyring.keys()).hasSize(2);
            assertThat(RpmVerifier.of(keyring).verify(SIGNED).isVerified()).isTrue();
        }
    }
}
