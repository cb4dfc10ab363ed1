package org.rpm4j.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.input.Limits;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class RpmVerifierTest {
    private static RpmVerifier verifier() throws IOException {
        return RpmVerifier.of(Keyring.load(TestData.file("keys")));
    }

    @Test
    void agreesWithRpmkeys() throws IOException {
        RpmVerifier legacy = verifier().withPolicy(VerifyPolicy.legacy());
        List<String> lines = Files.readAllLines(TestData.file("answers/rpmkeys.txt"));
        assertThat(lines).isNotEmpty().allMatch(line -> line.endsWith(" OK"));
        for (String line : lines) {
            Path file = TestData.file(line.substring(0, line.indexOf(':')));
            assertThat(legacy.verify(file).status())
                    .as(line)
                    .isEqualTo(line.contains("signatures") ? Status.VERIFIED : Status.UNSIGNED);
            assertThat(RpmVerifier.digestsOnly().verify(file).status()).as(line).isEqualTo(Status.INTACT);
        }
    }

    @Test
    void agreesWithRpmkeysOnTheDigestsOfTheCorpus() throws IOException {
        for (Path file : TestData.packagesBelow(TestData.corpus())) {
            String said = Run.of("rpmkeys", "-Kv", "--nosignature", file).out();
            if (said.contains("digest: "))
                assertThat(RpmVerifier.digestsOnly().verify(file).status() == Status.CORRUPT)
                        .as(said)
                        .isEqualTo(said.contains(": BAD"));
        }
    }

    @Test
    void signerIsThePrimaryKeyThatGpgLists() throws IOException {
        for (String line : Files.readAllLines(TestData.file("answers/fingerprints.txt"))) {
            String[] words = line.split(" ", -1);
            KeyInfo signer = verifier()
                    .withPolicy(VerifyPolicy.legacy())
                    .verify(TestData.rpm("signed/" + words[0]))
                    .signer()
                    .orElseThrow();
            assertThat(signer.fingerprint()).isEqualTo(words[1]);
            assertThat(signer.userId().orElseThrow()).startsWith("rpm4j test key " + words[0]);
        }
    }

    @ParameterizedTest
    @CsvSource({"sha1,SHA-1 is a weak hash", "rsa1024,1024 bits"})
    void weakSignatureIsUntrustedAndSaysHowToAcceptIt(String name, String rule) throws IOException {
        Verification result = verifier().verify(TestData.rpm("signed/" + name));
        assertThat(result.status()).isEqualTo(Status.UNTRUSTED);
        assertThat(result.signer()).isEmpty();
        assertThat(result.reason().orElseThrow()).contains(rule, "VerifyPolicy.legacy()");
    }

    @Test
    void keyOutsideTheKeyringIsUnknown() throws IOException {
        RpmVerifier other =
                RpmVerifier.of(Keyring.load(TestData.file("keys/dsa2048.asc"), TestData.file("keys/ed25519.asc")));
        assertThat(other.verify(TestData.rpm("signed/rsa2048")).status()).isEqualTo(Status.UNKNOWN_KEY);
        assertThat(other.verify(TestData.rpm("signed/dsa2048")).status()).isEqualTo(Status.VERIFIED);
    }

    @Test
    void headerAndPayloadSignatureIsCheckedBesideTheHeaderOne() throws IOException {
        assertThat(verifier().verify(TestData.rpm("signed/both")).checks())
                .filteredOn(Check::isSignature)
                .extracting(Check::toString)
                .containsExactly(
                        "header RSA/SHA-512 signature: matched", "header and payload RSA/SHA-512 signature: matched");
    }

    @Test
    void damageIsCorruptAndAMissingFileIsAnError() throws IOException {
        byte[] bytes = Files.readAllBytes(TestData.rpm("signed/rsa2048"));
        for (byte[] damaged : List.of(
                Bytes.flipped(bytes, bytes.length - 1, 1),
                Arrays.copyOf(bytes, bytes.length + 1),
                Arrays.copyOf(bytes, 200),
                new byte[0])) {
            assertThat(verifier().verify(new ByteArrayInputStream(damaged)).status())
                    .isEqualTo(Status.CORRUPT);
        }
        assertThatThrownBy(() -> verifier().verify(Path.of("absent.rpm"))).isInstanceOf(NoSuchFileException.class);
        assertThat(verifier().verifyAll(List.of(Path.of("absent.rpm"))).get(0).error())
                .containsInstanceOf(NoSuchFileException.class);
    }

    @Test
    void md5AloneIsIntactButAHeaderDigestAloneIsNot() throws IOException {
        assertThat(RpmVerifier.digestsOnly()
                        .verify(new ByteArrayInputStream(
                                TestPackage.named("a").format(3).bytes()))
                        .status())
                .isEqualTo(Status.INTACT);
        byte[] uncovered = TestPackage.named("a")
                .header(header -> header.remove(5092, 5097))
                .signature((signature, header, payload) -> signature.remove(1004))
                .bytes();
        assertThat(RpmVerifier.digestsOnly()
                        .verify(new ByteArrayInputStream(uncovered))
                        .status())
                .isEqualTo(Status.UNTRUSTED);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 6})
    void partialDownloadIsCalledTruncatedWithBothSizes(int format) throws IOException {
        byte[] whole = TestPackage.named("a")
                .format(format)
                .files(TestFile.regular("/a", "content"))
                .bytes();
        for (VerifyPolicy policy :
                List.of(VerifyPolicy.defaults(), VerifyPolicy.defaults().withUncompressedDigests())) {
            Verification result = RpmVerifier.digestsOnly()
                    .withPolicy(policy)
                    .verify(new ByteArrayInputStream(whole, 0, whole.length - 20));
            assertThat(result.status()).isEqualTo(Status.CORRUPT);
            assertThat(result.reason())
                    .hasValue(
                            "the file is truncated: expected " + whole.length + " bytes, found " + (whole.length - 20));
        }
    }

    @Test
    void openPackageIsHeldToThePolicysHeaderLimitAsAPathIs() throws IOException {
        Path file = TestData.rpm("plain/hello");
        try (RpmFile rpm = RpmFile.open(file)) {
            for (long limit = rpm.payloadOffset() - 98; limit < rpm.payloadOffset() - 94; limit++) {
                RpmVerifier verifier = RpmVerifier.digestsOnly()
                        .withPolicy(VerifyPolicy.defaults()
                                .withLimits(Limits.defaults().withHeaderBytes(limit)));
                assertThat(verifier.verify(rpm).error().map(Object::getClass))
                        .isEqualTo(verifier.verify(file).error().map(Object::getClass));
                assertThat(verifier.verify(rpm).error().isPresent()).isEqualTo(limit < rpm.payloadOffset() - 96);
            }
        }
    }
}
