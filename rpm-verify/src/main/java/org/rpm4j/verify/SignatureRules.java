package org.rpm4j.verify;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.bouncycastle.bcpg.BCPGKey;
import org.bouncycastle.bcpg.DSAPublicBCPGKey;
import org.bouncycastle.bcpg.ECDSAPublicBCPGKey;
import org.bouncycastle.bcpg.PublicKeyAlgorithmTags;
import org.bouncycastle.bcpg.RSAPublicBCPGKey;
import org.bouncycastle.bcpg.SignatureSubpacketTags;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureException;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPComponentKey;
import org.bouncycastle.openpgp.api.OpenPGPDefaultPolicy;
import org.bouncycastle.openpgp.api.OpenPGPPolicy;
import org.bouncycastle.openpgp.api.OpenPGPSignature;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.Failures;

/**
 * The format rules for signatures, which no policy can relax. Bouncy Castle's {@code openpgp.api} enforces most of
 * them; this class adds the RFC 9580 rules that it omits.
 */
final class SignatureRules {
    /** How far a signer's clock may be ahead. Sequoia allows the same. */
    static final Duration CLOCK_SKEW = Duration.ofMinutes(30);

    /** Accepts every algorithm, because {@link VerifyPolicy} decides whether weak ones are allowed. */
    static final OpenPGPPolicy ANY_STRENGTH = new OpenPGPDefaultPolicy() {
        @Override
        public boolean isAcceptablePublicKey(PGPPublicKey key) {
            return true;
        }

        @Override
        public boolean hasAcceptableSignatureHashAlgorithm(PGPSignature signature) {
            return true;
        }
    };

    private static final int MIN_MODULUS_BITS = 2048;
    private static final int MIN_CURVE_BITS = 250;

    /** Subpackets that Bouncy Castle recognises, but that restrict a signature in a way that is not checked here. */
    private static final Set<Integer> NOT_HONOURED =
            Set.of(SignatureSubpacketTags.SIGNATURE_TARGET, SignatureSubpacketTags.INTENDED_RECIPIENT_FINGERPRINT);

    private SignatureRules() {}

    /** Returns the rule that a cryptographically valid document signature breaks, or empty if there is none. */
    static Optional<String> brokenByDocumentSignature(ParsedSignature signature, OpenPGPComponentKey key) {
        try {
            new VerifiedSignature(new PGPSignature(signature.raw.stream()), key).checkForm();
        } catch (IOException | PGPException e) {
            return Optional.of("it breaks a rule of OpenPGP (" + Failures.reason(e) + ")");
        }
        return brokenBy(signature, key.getPGPPublicKey());
    }

    /** A signature that has already been cryptographically verified against a shared digest. */
    private static final class VerifiedSignature extends OpenPGPSignature.OpenPGPDocumentSignature {
        VerifiedSignature(PGPSignature signature, OpenPGPComponentKey issuer) {
            super(signature, issuer);
            isTested = true;
            isCorrect = true;
        }

        /**
         * Throws if the signature breaks a format rule. The result of {@code isValid} concerns the key's validity,
         * which {@link Certificate} determines instead.
         */
        void checkForm() throws PGPSignatureException {
            isValid(ANY_STRENGTH);
        }
    }

    /**
     * Checks a signature of any type against the rules that Bouncy Castle omits, and returns the first one that it
     * breaks.
     */
    static Optional<String> brokenBy(ParsedSignature signature, PGPPublicKey key) {
        String algorithm = SignatureAlgorithms.keyAlgorithm(key.getAlgorithm()).orElseThrow();
        if ((key.getVersion() == 6) != (signature.version == 6))
            return Optional.of("its version does not fit its key's");
        if (signature.version < 4 && !algorithm.equals("RSA") && !algorithm.equals("DSA"))
            return Optional.of("a v3 signature cannot be made with " + algorithm);
        if (signature.version == 6 && key.getAlgorithm() == PublicKeyAlgorithmTags.EDDSA_LEGACY)
            return Optional.of("a v6 signature cannot be made with the legacy form of EdDSA");
        if (Hashes.length(signature.hash) * 8 < minHashBits(key))
            return Optional.of(signature.hash + " is too short a hash for its " + algorithm + " key");
        if (signature.hashed.stream().anyMatch(part -> part.isCritical() && NOT_HONOURED.contains(part.getType())))
            return Optional.of("it has a critical subpacket that cannot be honoured");
        return Optional.empty();
    }

    private static int minHashBits(PGPPublicKey key) {
        if (key.getPublicKeyPacket().getKey() instanceof DSAPublicBCPGKey dsa)
            return dsa.getQ().bitLength();
        return switch (key.getAlgorithm()) {
            case PublicKeyAlgorithmTags.ECDSA -> Math.min(key.getBitStrength(), 512);
            case PublicKeyAlgorithmTags.EDDSA_LEGACY -> key.getBitStrength() > 256 ? 512 : 256;
            case PublicKeyAlgorithmTags.Ed448 -> 512;
            case PublicKeyAlgorithmTags.Ed25519,
                    PublicKeyAlgorithmTags.MLDSA65_Ed25519,
                    PublicKeyAlgorithmTags.MLDSA87_Ed448 -> 256;
            default -> 0;
        };
    }

    static boolean isWeak(String hash) {
        return hash.equals("MD5") || hash.equals("SHA-1");
    }

    /** Returns why a key is too small, if it is. */
    static Optional<String> weakness(PGPPublicKey key) {
        BCPGKey material = key.getPublicKeyPacket().getKey();
        int needed = material instanceof RSAPublicBCPGKey || material instanceof DSAPublicBCPGKey
                ? MIN_MODULUS_BITS
                : material instanceof ECDSAPublicBCPGKey ? MIN_CURVE_BITS : 0;
        return needed == 0 || key.getBitStrength() >= needed
                ? Optional.empty()
                : Optional.of(Certificate.name(key.getKeyID()) + " is weak, with " + key.getBitStrength()
                        + " bits where " + needed + " are needed");
    }
}
