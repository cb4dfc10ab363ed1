package org.rpm4j.verify;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.bouncycastle.bcpg.BCPGKey;
import org.bouncycastle.bcpg.DSAPublicBCPGKey;
import org.bouncycastle.bcpg.PublicKeyPacket;
import org.bouncycastle.bcpg.RSAPublicBCPGKey;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.operator.bc.BcKeyFingerprintCalculator;

/** Parses public-key packets, and rejects keys that cannot be used for verification. */
final class KeyPackets {
    private static final int MAX_KEY_BITS = 16_384;
    private static final int MAX_DSA_BITS = 4096;

    private KeyPackets() {}

    static Optional<PGPPublicKey> parse(Packets.Raw packet, Consumer<String> report) {
        int version = packet.at(0);
        int algorithm = packet.at(version < 4 ? 7 : 5);
        if (version < 2
                || version == 5
                || version > 6
                || SignatureAlgorithms.keyAlgorithm(algorithm).isEmpty()) {
            report.accept(
                    "skipped a key of an unsupported kind (version " + version + ", algorithm " + algorithm + ")");
            return Optional.empty();
        }
        Optional<String> missingSupport = SignatureAlgorithms.missingSupport(algorithm);
        if (missingSupport.isPresent()) {
            report.accept("skipped a key: " + missingSupport.get());
            return Optional.empty();
        }
        try {
            PGPPublicKey key =
                    new PGPPublicKey((PublicKeyPacket) packet.stream().readPacket(), new BcKeyFingerprintCalculator());
            if (!isTooLarge(key.getPublicKeyPacket().getKey())) return Optional.of(key);
            report.accept("skipped a key that is too large to verify with");
        } catch (IOException | PGPException | RuntimeException malformed) {
            report.accept("skipped a malformed key");
        }
        return Optional.empty();
    }

    /**
     * Returns whether the key's algorithm is for encryption only: encrypt-only RSA, Elgamal, ECDH, X25519, X448 or an
     * ML-KEM composite.
     */
    static boolean isForEncryption(Packets.Raw key) {
        return Set.of(2, 8, 16, 18, 20, 25, 26, 35, 36).contains(key.at(key.at(0) < 4 ? 7 : 5));
    }

    private static boolean isTooLarge(BCPGKey key) {
        if (key instanceof RSAPublicBCPGKey rsa) return rsa.getModulus().bitLength() > MAX_KEY_BITS;
        return key instanceof DSAPublicBCPGKey dsa
                && (dsa.getP().bitLength() > MAX_DSA_BITS || dsa.getQ().bitLength() > 512);
    }
}
