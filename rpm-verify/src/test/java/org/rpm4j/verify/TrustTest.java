package org.rpm4j.verify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.bouncycastle.bcpg.ArmoredOutputStream;
import org.bouncycastle.bcpg.BCPGInputStream;
import org.bouncycastle.bcpg.MPInteger;
import org.bouncycastle.bcpg.SignaturePacket;
import org.bouncycastle.bcpg.sig.KeyFlags;
import org.bouncycastle.openpgp.PGPSignature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.RpmFile;
import org.rpm4j.internal.format.BouncyCastleVersions;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.TestFile;
import org.rpm4j.testkit.TestPackage;

class TrustTest {
    private static final long YEAR = Duration.ofDays(365).toSeconds();

    private final TestKey key = TestKey.of("v6-ed25519");
    private final TestKey other = TestKey.of("v6-ed25519");

    private static Verification verify(Keyring keyring, VerifyPolicy policy, byte[] rpm) throws IOException {
        return RpmVerifier.of(keyring).withPolicy(policy).verify(new ByteArrayInputStream(rpm));
    }

    private static Verification verify(Keyring keyring, byte[] rpm) throws IOException {
        return verify(keyring, VerifyPolicy.defaults(), rpm);
    }

    private static void assertRefused(Verification result, Status status, String rule) {
        assertThat(result.status()).as("%s", result).isEqualTo(status);
        assertThat(result.reason().orElseThrow()).contains(rule);
    }

    @ParameterizedTest
    @ValueSource(strings = {"eddsa", "ecdsa", "v6-rsa", "v6-ed25519", "v6-ed448", "v6-mldsa"})
    void everyAlgorithmVerifiesAndNoticesAChangedSignature(String kind) throws Exception {
        assumeTrue(!kind.contains("mldsa") || BouncyCastleVersions.hasMlDsa(getClass()), "needs Bouncy Castle 1.87");
        TestKey signer = TestKey.of(kind);
        Keyring keyring = TestKey.keyring(signer.certificate());
        assertThat(verify(keyring, signer.signedPackage())
                        .signer()
                        .orElseThrow()
                        .userId())
                .contains(TestKey.USER);
        // The start of a composite signature is its EdDSA half, and the end its ML-DSA half.
        for (int fromEnd : kind.equals("v6-mldsa") ? List.of(500, 3350) : List.of(5)) {
            assertThat(verify(keyring, TestKey.signedPackage(header -> {
                                byte[] signature = signer.sign(header);
                                return List.of(Bytes.flipped(signature, signature.length - fromEnd, 1));
                            }))
                            .status())
                    .isEqualTo(Status.CORRUPT);
        }
    }

    @Test
    void eddsaWithALeadingZeroVerifies() throws Exception {
        TestKey signer = TestKey.of("eddsa");
        RpmVerifier verifier = RpmVerifier.of(TestKey.keyring(signer.certificate()));
        Set<Integer> shortened = new HashSet<>();
        for (int i = 0; shortened.size() < 2; i++) {
            byte[] data = ("data " + i).getBytes(UTF_8);
            byte[] signature = signer.sign(data);
            MPInteger[] numbers = ((SignaturePacket)
                            new BCPGInputStream(new ByteArrayInputStream(signature)).readPacket())
                    .getSignature();
            for (int half = 0; half < 2; half++) {
                if (numbers[half].getValue().bitLength() <= 248 && shortened.add(half)) {
                    assertThat(verifier.verifyDetached(
                                            "data", new ByteArrayInputStream(data), new ByteArrayInputStream(signature))
                                    .status())
                            .isEqualTo(Status.VERIFIED);
                }
            }
        }
    }

    @Test
    void unknownOrUnsupportedSignatureDoesNoHarmButAWrongOneDoes() throws Exception {
        Keyring keyring = TestKey.keyring(key.certificate());
        byte[] future = {(byte) 0xc2, 4, 9, 0, 99, 99};
        assertThat(verify(
                                keyring,
                                TestKey.signedPackage(header -> List.of(other.sign(header), future, key.sign(header))))
                        .status())
                .isEqualTo(Status.VERIFIED);
        assertThat(verify(keyring, TestKey.signedPackage(header -> List.of(key.sign(header), key.sign(new byte[1]))))
                        .status())
                .isEqualTo(Status.CORRUPT);
        assertRefused(
                verify(
                        keyring,
                        TestKey.signedPackage(
                                header -> List.of(key.sign(PGPSignature.STAND_ALONE, header, hashed -> {})))),
                Status.CORRUPT,
                "binary document");
    }

    @Test
    void subkeyNeedsABindingABackSignatureAndTheSigningFlag() throws Exception {
        TestKey sub = TestKey.of("v6-ed25519");
        byte[] rpm = sub.signedPackage();
        byte[] bound = key.subkey(sub, key, sub, KeyFlags.SIGN_DATA);
        assertThat(verify(TestKey.keyring(key.certificate(), bound), rpm)
                        .signer()
                        .orElseThrow()
                        .fingerprint())
                .isEqualTo(HexFormat.of().formatHex(key.key().getFingerprint()));
        assertRefused(
                verify(TestKey.keyring(key.certificate(), key.subkey(sub, other, sub, KeyFlags.SIGN_DATA)), rpm),
                Status.UNKNOWN_KEY,
                "binding");
        assertRefused(
                verify(TestKey.keyring(key.certificate(), key.subkey(sub, key, null, KeyFlags.SIGN_DATA)), rpm),
                Status.UNKNOWN_KEY,
                "back-signature");
        assertRefused(
                verify(TestKey.keyring(key.certificate(), key.subkey(sub, key, other, KeyFlags.SIGN_DATA)), rpm),
                Status.UNKNOWN_KEY,
                "back-signature");
        assertRefused(
                verify(TestKey.keyring(key.certificate(), key.subkey(sub, key, sub, KeyFlags.AUTHENTICATION)), rpm),
                Status.UNTRUSTED,
                "not marked for signing");
        byte[] revocation = key.generator(PGPSignature.SUBKEY_REVOCATION, hashed -> {})
                .generateCertification(key.key(), sub.key())
                .getEncoded();
        assertRefused(verify(TestKey.keyring(key.certificate(), bound, revocation), rpm), Status.UNTRUSTED, "revoked");
        assertRefused(
                verify(TestKey.keyring(key.certificate(), bound, key.revocation()), rpm), Status.UNTRUSTED, "revoked");
        assertRefused(
                verify(
                        TestKey.keyring(key.certificate(hashed -> hashed.setKeyExpirationTime(false, YEAR)), bound),
                        rpm),
                Status.UNTRUSTED,
                "expired");
    }

    @Test
    void expiryIsJudgedAtSigningUnlessATimeIsGiven() throws Exception {
        byte[] rpm = key.signedPackage();
        Keyring lasting = TestKey.keyring(key.certificate(hashed -> hashed.setKeyExpirationTime(false, 3 * YEAR)));
        assertThat(verify(lasting, rpm).status()).isEqualTo(Status.VERIFIED);
        assertRefused(
                verify(lasting, VerifyPolicy.defaults().withTime(Instant.parse("2024-01-01T00:00:00Z")), rpm),
                Status.UNTRUSTED,
                "allowingExpired");
        Keyring brief = TestKey.keyring(key.certificate(hashed -> hashed.setKeyExpirationTime(false, YEAR)));
        assertRefused(verify(brief, rpm), Status.UNTRUSTED, "before it signed");
        assertThat(verify(brief, VerifyPolicy.defaults().allowingExpired(), rpm).status())
                .isEqualTo(Status.VERIFIED);
    }

    @Test
    void revocationCountsFromAnyCopyOrFile(@TempDir Path directory) throws Exception {
        Files.write(directory.resolve("a-revocation"), key.revocation());
        Files.write(directory.resolve("b-key"), key.certificate());
        assertRefused(verify(Keyring.load(directory), key.signedPackage()), Status.UNTRUSTED, "allowingRevoked");
        assertThat(verify(Keyring.load(directory), VerifyPolicy.defaults().allowingRevoked(), key.signedPackage())
                        .status())
                .isEqualTo(Status.VERIFIED);
        assertThat(verify(TestKey.keyring(key.certificate(), other.revocation()), key.signedPackage())
                        .status())
                .isEqualTo(Status.VERIFIED);
    }

    @Test
    void everyKeyWithTheSignaturesIdIsTried() throws Exception {
        // Another certificate claims the signing key as its subkey, so two entries share its id.
        Keyring keyring = TestKey.keyring(
                other.certificate(),
                other.subkey(key, other, key, KeyFlags.SIGN_DATA),
                other.revocation(),
                key.certificate());
        assertThat(verify(keyring, key.signedPackage()).signer())
                .contains(keyring.keys().get(1));
    }

    @Test
    void headerSignatureWithNoPayloadDigestIsNeverVerified() throws Exception {
        byte[] rpm = TestPackage.named("a")
                .header(header -> header.remove(5092, 5097))
                .signature((signature, header, payload) -> signature.binary(267, key.sign(header)))
                .bytes();
        assertRefused(
                verify(TestKey.keyring(key.certificate()), VerifyPolicy.legacy(), rpm),
                Status.UNTRUSTED,
                "covers only the header");
    }

    @Test
    void everyDigestIsReportedAndTheUncompressedOnesOnRequest() throws Exception {
        Keyring keyring = TestKey.keyring(key.certificate());
        VerifyPolicy decompressing = VerifyPolicy.defaults().withUncompressedDigests();
        assertThat(verify(keyring, key.signedPackage()).checks())
                .hasSize(9)
                .filteredOn(check -> check.outcome() == Check.Outcome.NOT_CHECKED)
                .hasSize(3)
                .allMatch(check -> check.scope() == Check.Scope.UNCOMPRESSED_PAYLOAD);
        assertThat(verify(keyring, decompressing, key.signedPackage()).checks())
                .hasSize(9)
                .allMatch(check -> check.outcome() == Check.Outcome.MATCHED);
        for (int tag : List.of(5097, 5121, 5122, 5123, 5124)) {
            assertThat(verify(
                                    keyring,
                                    decompressing,
                                    TestPackage.named("a")
                                            .format(6)
                                            .header(header -> header.string(tag, "00"))
                                            .bytes())
                            .status())
                    .isEqualTo(Status.CORRUPT);
        }
    }

    @Test
    void verifyThenExtractSeesOneFileThoughThePathIsSwapped(@TempDir Path directory) throws Exception {
        Path file = Files.write(directory.resolve("a.rpm"), key.signedPackage());
        try (RpmFile rpm = RpmFile.open(file)) {
            assertThat(RpmVerifier.of(TestKey.keyring(key.certificate()))
                            .verify(rpm)
                            .isVerified())
                    .isTrue();
            Files.move(
                    TestPackage.named("evil")
                            .files(TestFile.regular("/a", "evil"))
                            .writeTo(directory),
                    file,
                    StandardCopyOption.REPLACE_EXISTING);
            assertThat(rpm.readFile("/a").orElseThrow()).asString(UTF_8).isEqualTo("content");
        }
    }

    @Test
    void detachedSignatureCoversItsFile(@TempDir Path directory) throws Exception {
        RpmVerifier verifier = RpmVerifier.of(TestKey.keyring(key.certificate()));
        Path data = Files.writeString(directory.resolve("repomd.xml"), "<repomd/>");
        Path signature = directory.resolve("repomd.xml.asc");
        try (OutputStream out = Files.newOutputStream(signature);
                OutputStream armour = new ArmoredOutputStream(out)) {
            armour.write(key.sign(Files.readAllBytes(data)));
        }
        assertThat(verifier.verifyDetached(data, signature).status()).isEqualTo(Status.VERIFIED);
        assertThat(verifier.verifyDetached(signature, signature).status()).isEqualTo(Status.CORRUPT);
        assertThat(verifier.verifyDetached(data, data).status()).isEqualTo(Status.CORRUPT);
    }
}
