package org.rpm4j.verify;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.RSAPublicKeySpec;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.DigestInfo;
import org.bouncycastle.asn1.x509.X509ObjectIdentifiers;
import org.bouncycastle.bcpg.MLDSACompositePublicBCPGKey;
import org.bouncycastle.bcpg.PublicKeyAlgorithmTags;
import org.bouncycastle.bcpg.RSAPublicBCPGKey;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.Signer;
import org.bouncycastle.crypto.digests.NullDigest;
import org.bouncycastle.crypto.params.Ed25519PublicKeyParameters;
import org.bouncycastle.crypto.signers.DSADigestSigner;
import org.bouncycastle.crypto.signers.DSASigner;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.Ed25519Signer;
import org.bouncycastle.crypto.signers.Ed448Signer;
import org.bouncycastle.crypto.signers.MLDSASigner;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.operator.bc.BcPGPCompositeKeyParameters;
import org.bouncycastle.openpgp.operator.bc.BcPGPKeyConverter;
import org.bouncycastle.util.BigIntegers;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.format.BouncyCastleVersions;
import org.rpm4j.internal.format.SignatureFields;

/**
 * Verifies a signature against a precomputed digest with the key's public-key algorithm. Bouncy Castle's OpenPGP
 * verifier would hash the data itself, once for each signature and without the CPU's hash instructions.
 */
final class SignatureAlgorithms {

    private SignatureAlgorithms() {}

    static Optional<String> keyAlgorithm(int number) {
        return SignatureFields.keyAlgorithmName(number);
    }

    /** Verifies signatures with one public key. Thread-safe. */
    @FunctionalInterface
    interface Verifier {
        boolean check(byte[] digest, byte[] value) throws GeneralSecurityException, IOException;

        /** Returns whether {@code value} is this key's signature of the digest. */
        default boolean verifies(byte[] digest, byte[] value) {
            try {
                return check(digest, value);
            } catch (GeneralSecurityException | IOException | RuntimeException impossible) {
                // A malformed or out-of-range signature value is simply invalid.
                return false;
            }
        }
    }

    /**
     * Returns a thread-safe verifier for signatures by a key with the given public-key and hash algorithms.
     *
     * @throws PGPException if this JVM cannot use the key; this does not mean that a signature is invalid
     */
    static Verifier verifier(PGPPublicKey key, int algorithm, String hash) throws PGPException {
        if (!keyAlgorithm(key.getAlgorithm()).equals(keyAlgorithm(algorithm))) return (digest, value) -> false;
        try {
            if (key.getPublicKeyPacket().getKey() instanceof RSAPublicBCPGKey rsa) return rsa(rsa, hash);
            CipherParameters parameters = new BcPGPKeyConverter().getPublicKey(key);
            if (isComposite(algorithm)) return Composite.verifier(parameters, algorithm);
            return (digest, value) -> switch (algorithm) {
                case PublicKeyAlgorithmTags.DSA ->
                    run(new DSADigestSigner(new DSASigner(), new NullDigest()), parameters, digest, value);
                case PublicKeyAlgorithmTags.ECDSA ->
                    run(new DSADigestSigner(new ECDSASigner(), new NullDigest()), parameters, digest, value);
                default -> edwards(parameters, digest, value);
            };
        } catch (NoSuchAlgorithmException e) {
            throw new PGPException(Hashes.missingAlgorithmMessage("raw RSA"), e);
        } catch (GeneralSecurityException | PGPException | RuntimeException e) {
            throw new PGPException(
                    "this JVM cannot use the " + keyAlgorithm(algorithm).orElseThrow() + " "
                            + Certificate.name(key.getKeyID()),
                    e);
        }
    }

    /**
     * Returns an RSA verifier from the JDK. Bouncy Castle tests each RSA modulus for primality, which takes longer than
     * verifying a package.
     */
    private static Verifier rsa(RSAPublicBCPGKey key, String hash) throws GeneralSecurityException {
        PublicKey converted = KeyFactory.getInstance("RSA")
                .generatePublic(new RSAPublicKeySpec(key.getModulus(), key.getPublicExponent()));
        // A key that this JVM refuses must fail here, where that is not taken for an invalid signature.
        Signature.getInstance("NONEwithRSA").initVerify(converted);
        return (digest, value) -> {
            Signature verifier = Signature.getInstance("NONEwithRSA");
            verifier.initVerify(converted);
            verifier.update(
                    new DigestInfo(new AlgorithmIdentifier(identifier(hash), DERNull.INSTANCE), digest).getEncoded());
            return verifier.verify(
                    BigIntegers.asUnsignedByteArray((key.getModulus().bitLength() + 7) / 8, new BigInteger(1, value)));
        };
    }

    private static boolean isComposite(int algorithm) {
        return algorithm == PublicKeyAlgorithmTags.MLDSA65_Ed25519 || algorithm == PublicKeyAlgorithmTags.MLDSA87_Ed448;
    }

    /** Returns why the installed Bouncy Castle cannot use keys of an algorithm, or empty if it can. */
    static Optional<String> missingSupport(int algorithm) {
        return isComposite(algorithm) && !BouncyCastleVersions.hasMlDsa(SignatureAlgorithms.class)
                ? Optional.of(keyAlgorithm(algorithm).orElseThrow() + " needs Bouncy Castle 1.87 or later")
                : Optional.empty();
    }

    /** Isolates the references to Bouncy Castle 1.87 types, so that the other algorithms work with older versions. */
    private static final class Composite {
        static Verifier verifier(CipherParameters parameters, int algorithm) {
            BcPGPCompositeKeyParameters both = (BcPGPCompositeKeyParameters) parameters;
            int split = MLDSACompositePublicBCPGKey.getEdDSASignatureLength(algorithm);
            return (digest, value) -> edwards(both.getTraditionalKey(), digest, Arrays.copyOf(value, split))
                    && run(
                            new MLDSASigner(),
                            both.getPostQuantumKey(),
                            digest,
                            Arrays.copyOfRange(value, split, value.length));
        }
    }

    private static ASN1ObjectIdentifier identifier(String hash) {
        return switch (hash) {
            case "MD5" -> PKCSObjectIdentifiers.md5;
            case "SHA-1" -> X509ObjectIdentifiers.id_SHA1;
            case "SHA-224" -> NISTObjectIdentifiers.id_sha224;
            case "SHA-256" -> NISTObjectIdentifiers.id_sha256;
            case "SHA-384" -> NISTObjectIdentifiers.id_sha384;
            case "SHA-512" -> NISTObjectIdentifiers.id_sha512;
            case "SHA3-256" -> NISTObjectIdentifiers.id_sha3_256;
            case "SHA3-512" -> NISTObjectIdentifiers.id_sha3_512;
            default -> throw new IllegalArgumentException(hash);
        };
    }

    private static boolean edwards(CipherParameters key, byte[] digest, byte[] value) {
        return run(
                key instanceof Ed25519PublicKeyParameters ? new Ed25519Signer() : new Ed448Signer(new byte[0]),
                key,
                digest,
                value);
    }

    private static boolean run(Signer signer, CipherParameters key, byte[] digest, byte[] value) {
        signer.init(false, key);
        signer.update(digest, 0, digest.length);
        return signer.verifySignature(value);
    }
}
