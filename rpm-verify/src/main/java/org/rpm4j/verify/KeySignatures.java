package org.rpm4j.verify;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPCertificateComponent;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPComponentKey;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPComponentSignature;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPPrimaryKey;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPUserId;
import org.bouncycastle.openpgp.api.exception.IncorrectOpenPGPSignatureException;
import org.bouncycastle.openpgp.operator.PGPContentVerifier;
import org.rpm4j.internal.digest.Hashes;

/** Uses Bouncy Castle to validate signatures over keys, subkeys and user IDs. */
final class KeySignatures {
    enum Validity {
        VALID,
        /** Cryptographic verification failed: the signature is corrupt, forged or made over other data. */
        INVALID,
        /** The signature breaks a format rule, or its algorithm is unavailable. */
        UNUSABLE
    }

    private KeySignatures() {}

    /**
     * Validates a signature over a key or subkey. A binding that requires a back-signature is valid only if it has one.
     */
    static Validity validate(ParsedSignature signature, OpenPGPComponentKey issuer, OpenPGPComponentKey target) {
        return validate(signature, issuer, target, new byte[0]);
    }

    /** Validates a certification of a user ID, or the revocation of one. */
    static Validity validate(ParsedSignature signature, OpenPGPPrimaryKey issuer, byte[] userId) {
        return validate(signature, issuer, new OpenPGPUserId("", issuer), userId);
    }

    private static Validity validate(
            ParsedSignature signature, OpenPGPComponentKey issuer, OpenPGPCertificateComponent target, byte[] userId) {
        if (SignatureRules.brokenBy(signature, issuer.getPGPPublicKey()).isPresent()) return Validity.UNUSABLE;
        try {
            new OpenPGPComponentSignature(new OverRawUserId(signature, userId), issuer, target)
                    .verify(
                            (keyAlgorithm, hash) -> key -> new Verifier(key, keyAlgorithm, hash),
                            SignatureRules.ANY_STRENGTH);
            return Validity.VALID;
        } catch (PGPException e) {
            boolean wrong = e instanceof IncorrectOpenPGPSignatureException
                    || e.getCause() instanceof IncorrectOpenPGPSignatureException;
            return wrong ? Validity.INVALID : Validity.UNUSABLE;
        } catch (IOException | RuntimeException malformed) {
            return Validity.UNUSABLE;
        }
    }

    /**
     * A certification that is verified over the raw bytes of the user ID. Bouncy Castle assumes UTF-8 user IDs and v4
     * or later certifications, and old vendor keys meet neither assumption.
     */
    private static final class OverRawUserId extends PGPSignature {
        private final byte[] userId;

        OverRawUserId(ParsedSignature signature, byte[] userId) throws IOException, PGPException {
            super(signature.raw.stream());
            this.userId = userId;
        }

        @Override
        public boolean verifyCertification(String ignored, PGPPublicKey key) throws PGPException {
            if (getVersion() >= 4) return verifyCertification(userId, key);
            try {
                byte[] body = key.getPublicKeyPacket().getEncodedContents();
                update(ByteBuffer.allocate(3)
                        .put((byte) 0x99)
                        .putShort((short) body.length)
                        .array());
                update(body);
                update(userId);
                return verify();
            } catch (IOException e) {
                throw new PGPException("the key cannot be encoded", e);
            }
        }
    }

    /**
     * Adapts {@link SignatureAlgorithms} to Bouncy Castle, so that key signatures and package signatures support the
     * same algorithms.
     */
    private static final class Verifier implements PGPContentVerifier {
        private final SignatureAlgorithms.Verifier delegate;
        private final MessageDigest digest;
        private final long keyId;
        private final int keyAlgorithm;
        private final int hashAlgorithm;

        Verifier(PGPPublicKey key, int keyAlgorithm, int hashAlgorithm) throws PGPException {
            String hash = Hashes.name(hashAlgorithm).orElse("unknown");
            this.digest = Hashes.find(hash).orElseThrow(() -> new PGPException(Hashes.missingAlgorithmMessage(hash)));
            this.delegate = SignatureAlgorithms.verifier(key, keyAlgorithm, hash);
            this.keyId = key.getKeyID();
            this.keyAlgorithm = keyAlgorithm;
            this.hashAlgorithm = hashAlgorithm;
        }

        @Override
        public OutputStream getOutputStream() {
            return new DigestOutputStream(OutputStream.nullOutputStream(), digest);
        }

        @Override
        public int getHashAlgorithm() {
            return hashAlgorithm;
        }

        @Override
        public int getKeyAlgorithm() {
            return keyAlgorithm;
        }

        @Override
        public long getKeyID() {
            return keyId;
        }

        @Override
        public boolean verify(byte[] value) {
            return delegate.verifies(digest.digest(), value);
        }
    }
}
