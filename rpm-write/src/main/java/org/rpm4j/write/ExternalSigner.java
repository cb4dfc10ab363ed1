package org.rpm4j.write;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.operator.PGPContentSigner;
import org.rpm4j.internal.digest.Hashes;

/**
 * Adapts a {@link SigningKey.Backend} to Bouncy Castle, which builds the OpenPGP packet around the backend's raw
 * signature.
 */
final class ExternalSigner implements PGPContentSigner {
    private final PGPPublicKey key;
    private final int hash;
    private final SigningKey.Backend backend;
    private final String hashName;
    private final MessageDigest running;
    private byte[] digest = new byte[0];

    ExternalSigner(PGPPublicKey key, int hash, SigningKey.Backend backend) {
        this.key = key;
        this.hash = hash;
        this.backend = backend;
        this.hashName = Hashes.name(hash).orElseThrow();
        this.running = Hashes.newDigest(hashName);
    }

    @Override
    public OutputStream getOutputStream() {
        return new DigestOutputStream(OutputStream.nullOutputStream(), running);
    }

    @Override
    public byte[] getSignature() {
        try {
            return backend.sign(hashName, getDigest());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public byte[] getDigest() {
        if (digest.length == 0) digest = running.digest();
        return digest.clone();
    }

    @Override
    public int getType() {
        return PGPSignature.BINARY_DOCUMENT;
    }

    @Override
    public int getHashAlgorithm() {
        return hash;
    }

    @Override
    public int getKeyAlgorithm() {
        return key.getAlgorithm();
    }

    @Override
    public long getKeyID() {
        return key.getKeyID();
    }
}
