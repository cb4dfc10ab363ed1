package org.rpm4j.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.bouncycastle.crypto.digests.NullDigest;
import org.bouncycastle.crypto.signers.DSADigestSigner;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.openpgp.PGPPrivateKey;
import org.bouncycastle.openpgp.PGPSecretKeyRing;
import org.bouncycastle.openpgp.api.OpenPGPKey;
import org.bouncycastle.openpgp.api.bc.BcOpenPGPApi;
import org.bouncycastle.openpgp.operator.bc.BcPBESecretKeyDecryptorBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;
import org.bouncycastle.openpgp.operator.bc.BcPGPKeyConverter;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.format.BouncyCastleVersions;
import org.rpm4j.testkit.Bytes;
import org.rpm4j.testkit.Run;
import org.rpm4j.testkit.TestData;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;

class RpmSignerTest {
    private static final char[] PASSPHRASE = "open sesame".toCharArray();

    @TempDir
    Path work;

    private static SigningKey key(String kind) throws IOException {
        return SigningKey.load(TestData.file("signing/" + kind + ".key"), PASSPHRASE);
    }

    @ParameterizedTest
    @CsvSource({"rsa,V4", "rsa,V6", "ed25519,V4", "nistp384,V4", "subkey,V4"})
    void rpmkeysAcceptsASignatureThatReplacedAnother(String kind, RpmFormat format) throws IOException {
        Path file = RpmBuilder.of("a", "1", "1")
                .format(format)
                .addFile("/a", new byte[9])
                .signWith(key("ed25519"))
                .writeTo(work);
        long size = Files.size(file);
        RpmSigner.of(key(kind)).sign(file);
        Path certificate = TestData.file("signing/" + kind + ".asc");
        assertThat(file).hasSize(size);
        RpmVerifier.of(Keyring.load(certificate)).require(file);
        TestData.program("rpmkeys");
        Run.of("rpmkeys", "--dbpath", work.resolve("db"), "--import", certificate);
        Assumptions.assumeFalse(
                kind.startsWith("nist") && Run.of("rpmkeys", "--version").out().matches("(?s).* 4\\..*"),
                "rpm 4 may know no ECDSA");
        assertThat(Run.of("rpmkeys", "--dbpath", work.resolve("db"), "-K", file).out())
                .contains("digests signatures OK");
    }

    @Test
    void dsaKeyIsRefusedAsRfc9580Requires() {
        assertThatThrownBy(() -> SigningKey.of(TestData.file("keys/dsa2048.asc"), (algorithm, digest) -> digest))
                .hasMessageContainingAll("dsa2048.asc", "DSA");
    }

    @Test
    void postQuantumSignatureStandsBesideAClassicOne() throws Exception {
        assumeTrue(BouncyCastleVersions.hasMlDsa(getClass()), "needs Bouncy Castle 1.87");
        OpenPGPKey generated = new BcOpenPGPApi()
                .generateKey(6)
                .withPrimaryKey(generator -> generator.generateMLDSA65Ed25519KeyPair())
                .addSigningSubkey(generator -> generator.generateMLDSA87Ed448KeyPair())
                .addUserId("test")
                .build();
        Path file = RpmBuilder.of("a", "1", "1")
                .format(RpmFormat.V6)
                .signWith(key("rsa"))
                .writeTo(work);
        RpmSigner.of(SigningKey.load(Files.writeString(work.resolve("key"), generated.toAsciiArmoredString())))
                .keepingSignatures()
                .sign(file);
        Path certificate = Files.writeString(
                work.resolve("cert"), generated.toCertificate().toAsciiArmoredString());
        assertThat(RpmVerifier.of(Keyring.load(certificate, TestData.file("signing/rsa.asc")))
                        .verify(file)
                        .checks()
                        .toString())
                .contains("ML-DSA-87", "RSA");
        RpmVerifier.of(Keyring.load(certificate)).require(file);
    }

    @Test
    void backendSuppliesOnlyTheSigningStep() throws Exception {
        PGPSecretKeyRing ring = (PGPSecretKeyRing)
                KeyFiles.find(TestData.file("signing/nistp384.key"), "", true).ring();
        PGPPrivateKey secret = ring.getSecretKey()
                .extractPrivateKey(
                        new BcPBESecretKeyDecryptorBuilder(new BcPGPDigestCalculatorProvider()).build(PASSPHRASE));
        Path certificate = TestData.file("signing/nistp384.asc");
        DSADigestSigner device = new DSADigestSigner(new ECDSASigner(), new NullDigest());
        device.init(true, new BcPGPKeyConverter().getPrivateKey(secret));
        SigningKey key = SigningKey.of(certificate, (algorithm, digest) -> {
            device.update(digest, 0, digest.length);
            return device.generateSignature();
        });
        assertThat(RpmVerifier.of(Keyring.load(certificate))
                        .verify(RpmBuilder.of("a", "1", "1").signWith(key).writeTo(work))
                        .isVerified())
                .isTrue();
        assertThatThrownBy(() -> SigningKey.of(TestData.file("signing/rsa.asc"), (algorithm, digest) -> digest)
                        .signDetached(new byte[1]))
                .hasMessageContaining("would be rejected");
    }

    @Test
    void damagedPackageAndWrongPassphraseAreRefused() throws IOException {
        byte[] bytes = Files.readAllBytes(TestData.rpm("payloads/zstd"));
        byte[] damaged = Bytes.flipped(bytes, bytes.length - 9, 1);
        Path file = Files.write(work.resolve("a.rpm"), damaged);
        assertThatThrownBy(() -> RpmSigner.of(key("rsa")).sign(file)).isInstanceOf(RpmFormatException.class);
        assertThat(file).hasBinaryContent(damaged);
        assertThatThrownBy(() -> SigningKey.load(TestData.file("signing/rsa.key"), "guess".toCharArray()))
                .hasMessageContaining("passphrase is wrong")
                .hasMessageNotContaining("guess");
        assertThatThrownBy(() -> SigningKey.load(TestData.file("signing/rsa.asc")))
                .hasMessageContaining("no secret key");
    }

    @Test
    void signedFileHasAnotherSecondSinceItsSizeStays() throws IOException {
        RpmSigner signer = RpmSigner.of(key("ed25519"));
        Path file = RpmBuilder.of("a", "1", "1").writeTo(work);
        long before = Files.getLastModifiedTime(file).to(TimeUnit.SECONDS);
        signer.sign(file);
        assertThat(Files.getLastModifiedTime(file).to(TimeUnit.SECONDS)).isNotEqualTo(before);
    }

    @Test
    void oneOfSeveralKeysIsChosenByItsId() throws IOException {
        Path both = Files.writeString(
                work.resolve("both"),
                Files.readString(TestData.file("signing/rsa.key"))
                        + Files.readString(TestData.file("signing/ed25519.key")));
        String wanted = key("ed25519").fingerprint();
        assertThat(SigningKey.load(both, PASSPHRASE, "0x" + wanted.substring(24).toUpperCase(Locale.ROOT) + "!")
                        .fingerprint())
                .isEqualTo(wanted);
        Map.of(
                        "",
                        "several keys here can sign",
                        "0000000000000000",
                        "none has the id",
                        wanted.substring(39),
                        "8 or more hex digits",
                        "0x",
                        "8 or more hex digits")
                .forEach((id, cause) -> assertThatThrownBy(() -> SigningKey.load(both, PASSPHRASE, id))
                        .hasMessageContaining(cause));
        assertThatThrownBy(() -> SigningKey.load(TestData.file("signing/rsa.key")))
                .isInstanceOf(PassphraseException.class)
                .hasMessageEndingWith("needs a passphrase");
    }

    @Test
    void failingBackendLeavesNoPackage() throws IOException {
        SigningKey key = SigningKey.of(TestData.file("signing/rsa.asc"), (algorithm, digest) -> {
            throw new IOException("the device is unplugged");
        });
        assertThatThrownBy(() -> RpmBuilder.of("a", "1", "1").signWith(key).writeTo(work))
                .hasMessage("the device is unplugged");
        assertThat(work).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rsa", "ed25519", "nistp384", "subkey"})
    void sequoiaAcceptsADetachedSignature(String kind) throws IOException {
        Path data = Files.writeString(work.resolve("data"), "text\n");
        Path signature = Files.write(work.resolve("data.asc"), key(kind).signDetached(Files.readAllBytes(data)));
        Run sqv = Run.of("sqv", "--keyring", TestData.file("signing/" + kind + ".asc"), signature, data);
        assertThat(sqv.status()).as(sqv.err()).isZero();
    }

    @Test
    void packageWithNoDigestOfItsPayloadGetsOneSignatureOverBoth() throws IOException {
        Path file =
                Files.copy(TestData.packagesBelow(TestData.corpus("centos7")).get(0), work.resolve("old.rpm"));
        RpmSigner.of(key("rsa")).sign(file);
        assertThatThrownBy(
                        () -> RpmSigner.of(key("ed25519")).keepingSignatures().sign(file))
                .hasMessageContaining("only one signature");
        Run.of("rpmkeys", "--dbpath", work.resolve("db"), "--import", TestData.file("signing/rsa.asc"));
        assertThat(Run.of("rpmkeys", "--dbpath", work.resolve("db"), "-Kv", file)
                        .lines())
                .filteredOn(line -> line.contains("Signature"))
                .hasSize(2)
                .allMatch(line -> line.endsWith("OK"));
    }
}
