package org.rpm4j.verify;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.bcpg.SignaturePacket;
import org.bouncycastle.bcpg.SignatureSubpacketTags;
import org.bouncycastle.bcpg.sig.IssuerFingerprint;
import org.bouncycastle.bcpg.sig.KeyFlags;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureSubpacketVector;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.Hashes;

/** A parsed signature packet. Immutable. */
final class Sig {
    private static final Set<Integer> UNDERSTOOD =
            Set.of(2, 3, 4, 7, 9, 11, 16, 21, 22, 23, 25, 27, 28, 29, 30, 32, 33, 34, 39);

    final Packets.Raw raw;
    final int version;
    final int type;
    final int keyAlgorithm;
    final int hashAlgorithm;
    final long keyId;
    final byte @Nullable [] issuer;
    final Instant created;
    /** Seconds from creation until the signature expires; 0 for never. */
    final long lifetime;
    /** Seconds from the key's creation until it expires; 0 for never and -1 if not stated. */
    final long keyLifetime;
    /** Whether the key may sign data; empty if not stated. */
    final Optional<Boolean> maySign;

    final boolean primaryUserId;
    final boolean hasUnknownCriticalPart;
    final byte[] salt;
    final byte[] trailer;
    final byte[] prefix;
    final byte[] value;

    private Sig(Packets.Raw raw) throws IOException, PGPException {
        this.raw = raw;
        PGPSignature parsed = new PGPSignature(raw.stream());
        version = parsed.getVersion();
        type = parsed.getSignatureType();
        keyAlgorithm = parsed.getKeyAlgorithm();
        hashAlgorithm = parsed.getHashAlgorithm();
        created = parsed.getCreationTime().toInstant();
        salt = version == 6 ? ((SignaturePacket) raw.stream().readPacket()).getSalt() : new byte[0];
        trailer = parsed.getSignatureTrailer();
        prefix = parsed.getDigestPrefix();
        value = parsed.getSignature();
        PGPSignatureSubpacketVector hashed =
                version < 4 ? PGPSignatureSubpacketVector.fromSubpackets(List.of()) : parsed.getHashedSubPackets();
        IssuerFingerprint fingerprint = hashed.getIssuerFingerprint();
        issuer = fingerprint == null ? null : fingerprint.getFingerprint();
        keyId = fingerprint == null ? parsed.getKeyID() : fingerprint.getKeyID();
        lifetime = hashed.getSignatureExpirationTime();
        keyLifetime = hashed.hasSubpacket(SignatureSubpacketTags.KEY_EXPIRE_TIME) ? hashed.getKeyExpirationTime() : -1;
        maySign = hashed.hasSubpacket(SignatureSubpacketTags.KEY_FLAGS)
                ? Optional.of((hashed.getKeyFlags() & KeyFlags.SIGN_DATA) != 0)
                : Optional.empty();
        primaryUserId = hashed.isPrimaryUserID();
        hasUnknownCriticalPart = Arrays.stream(hashed.getCriticalTags()).anyMatch(tag -> !UNDERSTOOD.contains(tag));
    }

    /** Returns whether the packet's version and algorithms are ones that can be verified. */
    static boolean isSupported(Packets.Raw raw) {
        int version = raw.at(0);
        int at = version < 4 ? 15 : 2;
        return version >= 2
                && version <= 6
                && version != 5
                && Primitives.keyAlgorithm(raw.at(at)).isPresent()
                && Hashes.name(raw.at(at + 1)).isPresent();
    }

    /** Returns the signature, or empty if it is malformed or unsupported. */
    static Optional<Sig> parse(Packets.Raw raw) {
        try {
            return raw.tag == PacketTags.SIGNATURE && isSupported(raw) ? Optional.of(new Sig(raw)) : Optional.empty();
        } catch (IOException | PGPException | RuntimeException malformed) {
            // Bouncy Castle reports malformed packets with unchecked exceptions too.
            return Optional.empty();
        }
    }

    String hashName() {
        return Hashes.name(hashAlgorithm).orElseThrow();
    }

    String algorithms() {
        return Primitives.keyAlgorithm(keyAlgorithm).orElseThrow() + "/" + hashName();
    }

    boolean mayBeBy(PGPPublicKey key) {
        return issuer != null ? key.hasFingerprint(issuer) : keyId == key.getKeyID();
    }

    /** Returns the signatures inside this one, where a subkey's back-signature is. */
    List<Sig> embedded() {
        List<Sig> found = new ArrayList<>();
        try {
            PGPSignature parsed = new PGPSignature(raw.stream());
            for (PGPSignatureSubpacketVector area :
                    List.of(parsed.getHashedSubPackets(), parsed.getUnhashedSubPackets())) {
                for (PGPSignature inner : area.getEmbeddedSignatures()) {
                    Packets.split(inner.getEncoded(), problem -> {})
                            .forEach(packet -> parse(packet).ifPresent(found::add));
                }
            }
        } catch (IOException | PGPException | RuntimeException malformed) {
            return List.of();
        }
        return found;
    }
}
