package org.rpm4j.write;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.bouncycastle.bcpg.ArmoredOutputStream;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.bcpg.PublicKeyAlgorithmTags;
import org.bouncycastle.bcpg.RSAPublicBCPGKey;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPrivateKey;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSecretKey;
import org.bouncycastle.openpgp.PGPSecretKeyRing;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureGenerator;
import org.bouncycastle.openpgp.PGPSignatureSubpacketGenerator;
import org.bouncycastle.openpgp.operator.bc.BcPBESecretKeyDecryptorBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPContentSignerBuilder;
import org.bouncycastle.openpgp.operator.bc.BcPGPDigestCalculatorProvider;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.io.HostFailures;
import org.rpm4j.verify.Keyring;
import org.rpm4j.verify.RpmVerifier;
import org.rpm4j.verify.Verification;

/**
 * An OpenPGP key for signing packages and repository metadata. RSA, ECDSA, EdDSA and ML-DSA keys of version 4 or 6 are
 * supported.
 *
 * <p>If the key has subkeys, the newest one that is valid for signing is used. Each signature is verified against the
 * public key before it is returned. Exception messages never contain secret key material. Thread-safe, provided that
 * its {@link Backend}, if any, is.
 *
 * @since 1.1
 */
public final class SigningKey {
    private final PGPPublicKey key;
    private final PGPPrivateKey secret;
    private final @Nullable Backend backend;
    private final RpmVerifier verifier;

    private SigningKey(KeyFiles.Found found, PGPPrivateKey secret, @Nullable Backend backend) throws IOException {
        this.key = found.key();
        this.secret = secret;
        this.backend = backend;
        byte[] certificate =
                (found.ring() instanceof PGPSecretKeyRing ring ? ring.toCertificate() : found.ring()).getEncoded();
        this.verifier = RpmVerifier.of(Keyring.read(new ByteArrayInputStream(certificate)));
    }

    /**
     * Performs the private-key operation for a key held elsewhere, such as in a hardware security module or a cloud key
     * management service.
     */
    @FunctionalInterface
    public interface Backend {
        /**
         * Signs a precomputed digest. For RSA, use PKCS #1 v1.5 with the digest algorithm identified in the padding.
         * For ECDSA, return a DER-encoded signature. For EdDSA, sign the digest as the message.
         *
         * @param algorithm the digest algorithm: {@code SHA-256} or, for larger curves, {@code SHA-384} or
         *     {@code SHA-512}
         * @return the raw signature, not an OpenPGP packet
         */
        byte[] sign(String algorithm, byte[] digest) throws IOException;
    }

    /** Data that can be read more than once. */
    @FunctionalInterface
    interface Data {
        InputStream open() throws IOException;
    }

    /**
     * Loads a secret key that has no passphrase from an ASCII-armoured or binary file.
     *
     * @throws PassphraseException if the key has a passphrase
     * @throws RpmFormatException if the file does not have exactly one key that can sign
     */
    public static SigningKey load(Path secretKey) throws IOException {
        return load(secretKey, new char[0]);
    }

    /**
     * Loads a secret key from an ASCII-armoured or binary file, and unlocks it. The passphrase is not retained, so the
     * caller may clear the array afterwards.
     *
     * @throws PassphraseException if the passphrase is missing or wrong
     * @throws RpmFormatException if the file does not have exactly one key that can sign
     */
    public static SigningKey load(Path secretKey, char[] passphrase) throws IOException {
        return load(secretKey, passphrase, "");
    }

    /**
     * Loads and unlocks one secret key or subkey from a file that may contain several.
     *
     * @param passphrase the passphrase, or an empty array if the key has none
     * @param keyId a key ID or fingerprint of at least 8 hex digits, or an empty string if the file has only one key
     * @throws PassphraseException if the passphrase is missing or wrong
     * @throws RpmFormatException if the ID does not select exactly one key that can sign
     */
    public static SigningKey load(Path secretKey, char[] passphrase, String keyId) throws IOException {
        requireNonNull(passphrase);
        try {
            return unlock(secretKey, passphrase, keyId);
        } catch (LinkageError e) {
            throw HostFailures.bouncyCastle(secretKey.toString(), e);
        }
    }

    private static SigningKey unlock(Path secretKey, char[] passphrase, String keyId) throws IOException {
        KeyFiles.Found found = KeyFiles.find(secretKey, keyId, true);
        try {
            PGPSecretKey locked =
                    ((PGPSecretKeyRing) found.ring()).getSecretKey(found.key().getKeyID());
            return new SigningKey(
                    found,
                    locked.extractPrivateKey(
                            new BcPBESecretKeyDecryptorBuilder(new BcPGPDigestCalculatorProvider()).build(passphrase)),
                    null);
        } catch (PGPException | RuntimeException e) {
            throw new PassphraseException(
                    secretKey.toString(),
                    passphrase.length == 0
                            ? "the key needs a passphrase"
                            : "the passphrase is wrong, or the key is damaged");
        }
    }

    /**
     * Creates a key that delegates signing to a backend, so that the secret key is never loaded.
     *
     * @param publicKey the file that contains the OpenPGP public key
     * @throws RpmFormatException if the file does not have exactly one key that can sign
     */
    public static SigningKey of(Path publicKey, Backend backend) throws IOException {
        try {
            KeyFiles.Found found = KeyFiles.find(publicKey, "", false);
            return new SigningKey(
                    found,
                    new PGPPrivateKey(found.key().getKeyID(), found.key().getPublicKeyPacket(), null),
                    requireNonNull(backend));
        } catch (LinkageError e) {
            throw HostFailures.bouncyCastle(publicKey.toString(), e);
        }
    }

    /** Returns the fingerprint of the key or subkey that signs, in lower-case hex. */
    public String fingerprint() {
        return KeyFiles.fingerprint(key);
    }

    /**
     * Returns an ASCII-armoured detached signature of the data, such as the content of {@code repomd.xml.asc}. The
     * signature carries the current time.
     */
    public byte[] signDetached(byte[] data) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try (OutputStream armour = ArmoredOutputStream.builder()
                .clearHeaders()
                .enableCRC(key.getVersion() < 6)
                .build(text)) {
            armour.write(sign(() -> new ByteArrayInputStream(data)));
        }
        return text.toByteArray();
    }

    boolean isRsa() {
        return key.getPublicKeyPacket().getKey() instanceof RSAPublicBCPGKey;
    }

    /** Returns whether rpm 4 supports signatures made by this key. */
    boolean isRpm4Compatible() {
        return key.getVersion() == 4 && key.getAlgorithm() <= PublicKeyAlgorithmTags.EDDSA_LEGACY;
    }

    private int hash() {
        int bits = key.getAlgorithm() == PublicKeyAlgorithmTags.ECDSA
                        || key.getAlgorithm() == PublicKeyAlgorithmTags.EDDSA_LEGACY
                ? key.getBitStrength()
                : 256;
        if (bits > 384 || key.getAlgorithm() > PublicKeyAlgorithmTags.Ed25519) return HashAlgorithmTags.SHA512;
        return bits > 256 ? HashAlgorithmTags.SHA384 : HashAlgorithmTags.SHA256;
    }

    byte[] sign(Data data) throws IOException {
        byte[] packet;
        try {
            Backend external = backend;
            PGPSignatureGenerator generator = new PGPSignatureGenerator(
                    external == null
                            ? new BcPGPContentSignerBuilder(key.getAlgorithm(), hash())
                            : (type, unused) -> new ExternalSigner(key, hash(), external),
                    key);
            generator.init(PGPSignature.BINARY_DOCUMENT, secret);
            PGPSignatureSubpacketGenerator hashed = new PGPSignatureSubpacketGenerator();
            hashed.setIssuerFingerprint(false, key);
            generator.setHashedSubpackets(hashed.generate());
            InputStream in = data.open();
            byte[] block = new byte[1 << 16];
            for (int count = in.read(block); count >= 0; count = in.read(block)) generator.update(block, 0, count);
            packet = generator.generate().getEncoded();
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        } catch (LinkageError e) {
            throw HostFailures.bouncyCastle(toString(), e);
        } catch (PGPException | RuntimeException e) {
            throw new IOException(this + " cannot sign: " + Failures.reason(e), e);
        }
        Verification verification = verifier.verifyDetached(toString(), data.open(), new ByteArrayInputStream(packet));
        if (!verification.isVerified())
            throw new IOException(this + " produced a signature that would be rejected: "
                    + verification.reason().orElse(""));
        return packet;
    }

    @Override
    public String toString() {
        return "the key " + fingerprint();
    }
}
