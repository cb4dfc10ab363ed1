package org.rpm4j.verify;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.bcpg.SignaturePacket;
import org.bouncycastle.bcpg.SignatureSubpacket;
import org.bouncycastle.bcpg.sig.IssuerFingerprint;
import org.bouncycastle.bcpg.sig.KeyExpirationTime;
import org.bouncycastle.bcpg.sig.KeyFlags;
import org.bouncycastle.bcpg.sig.PrimaryUserID;
import org.bouncycastle.bcpg.sig.SignatureExpirationTime;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPSignatureSubpacketVector;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.digest.Hashes;

/**
 * A well-formed OpenPGP signature packet. Apart from the issuer, its properties come only from the hashed subpackets.
 * Immutable.
 */
final class ParsedSignature {
    final Packets.Raw raw;
    final int version;
    final int type;
    final int keyAlgorithm;
    final String hash;
    final long keyId;
    final Instant created;

    /** When the signature itself expires; {@link Instant#MAX} for never. */
    final Instant expires;

    /** Seconds from the key's creation until it expires, if stated; 0 for never. */
    final Optional<Long> keyLifetime;

    /** Whether the key may sign data, if stated. */
    final Optional<Boolean> maySign;

    final boolean primaryUserId;
    final byte[] salt;
    final byte[] trailer;
    final byte[] prefix;
    final byte[] value;
    final List<SignatureSubpacket> hashed;
    private final byte @Nullable [] issuer;

    private ParsedSignature(Packets.Raw raw) throws IOException, PGPException {
        this.raw = raw;
        PGPSignature parsed = new PGPSignature(raw.stream());
        version = parsed.getVersion();
        type = parsed.getSignatureType();
        keyAlgorithm = parsed.getKeyAlgorithm();
        hash = Hashes.name(parsed.getHashAlgorithm()).orElseThrow();
        created = parsed.getCreationTime().toInstant();
        salt = version == 6 ? ((SignaturePacket) raw.stream().readPacket()).getSalt() : new byte[0];
        trailer = parsed.getSignatureTrailer();
        prefix = parsed.getDigestPrefix();
        value = parsed.getSignature();
        hashed = version < 4 ? List.of() : List.of(parsed.getHashedSubPackets().toArray());
        Optional<IssuerFingerprint> fingerprint = last(IssuerFingerprint.class);
        issuer = fingerprint.map(IssuerFingerprint::getFingerprint).orElse(null);
        keyId = fingerprint.map(IssuerFingerprint::getKeyID).orElse(parsed.getKeyID());
        long lifetime = last(SignatureExpirationTime.class)
                .map(SignatureExpirationTime::getTime)
                .orElse(0L);
        expires = lifetime == 0 ? Instant.MAX : created.plusSeconds(lifetime);
        keyLifetime = last(KeyExpirationTime.class).map(KeyExpirationTime::getTime);
        maySign = last(KeyFlags.class)
                .map(KeyFlags::getData)
                .map(flags -> flags.length > 0 && (flags[0] & KeyFlags.SIGN_DATA) != 0);
        primaryUserId =
                last(PrimaryUserID.class).filter(PrimaryUserID::isPrimaryUserID).isPresent();

        // The salt is hashed just before the data and its length is not signed, so allowing other lengths would let
        // bytes be moved between salt and data.
        if (version == 6 && (Hashes.length(hash) < 28 || salt.length != Math.max(16, Hashes.length(hash) / 2)))
            throw new PGPException("the salt does not have the length that its hash requires");
        if (fingerprint.filter(stated -> stated.getKeyVersion() != version).isPresent())
            throw new PGPException("the issuer's fingerprint is of another version");
        if (version < 4 && raw.at(1) != 5) throw new PGPException("the hashed part of a v3 signature has five bytes");
    }

    /** Returns the last hashed subpacket of a type, which is the one that applies (RFC 9580, section 5.2.4.2). */
    private <T> Optional<T> last(Class<T> kind) {
        return hashed.stream().filter(kind::isInstance).map(kind::cast).reduce((earlier, later) -> later);
    }

    /** Returns whether the packet's version and algorithms are ones that can be verified. */
    static boolean isSupported(Packets.Raw raw) {
        int version = raw.at(0);
        int at = version < 4 ? 15 : 2;
        return version >= 2
                && version <= 6
                && version != 5
                && SignatureAlgorithms.keyAlgorithm(raw.at(at)).isPresent()
                && Hashes.name(raw.at(at + 1)).isPresent();
    }

    /** Returns the public-key algorithm ID of a signature packet, even if it cannot be parsed. */
    static int keyAlgorithmOf(Packets.Raw raw) {
        return raw.at(raw.at(0) < 4 ? 15 : 2);
    }

    /** Returns the type of a signature packet, even of one that cannot be parsed. */
    static int typeOf(Packets.Raw raw) {
        return raw.at(raw.at(0) < 4 ? 2 : 1);
    }

    /** Returns the signature, or empty if it is malformed or unsupported. */
    static Optional<ParsedSignature> parse(Packets.Raw raw) {
        try {
            return raw.tag == PacketTags.SIGNATURE && isSupported(raw)
                    ? Optional.of(new ParsedSignature(raw))
                    : Optional.empty();
        } catch (IOException | PGPException | RuntimeException malformed) {
            // Bouncy Castle reports malformed packets with unchecked exceptions too.
            return Optional.empty();
        }
    }

    String algorithms() {
        return SignatureAlgorithms.keyAlgorithm(keyAlgorithm).orElseThrow() + "/" + hash;
    }

    /** Returns whether the signature names this key as its issuer, or names none. */
    boolean mayBeBy(PGPPublicKey key) {
        return issuer != null ? key.hasFingerprint(issuer) : keyId == key.getKeyID() || keyId == 0;
    }

    /** Returns the embedded primary key binding signatures (back-signatures), or an empty list if any is malformed. */
    List<ParsedSignature> backSignatures() {
        List<ParsedSignature> found = new ArrayList<>();
        if (version < 4) return found;
        try {
            PGPSignature parsed = new PGPSignature(raw.stream());
            for (PGPSignatureSubpacketVector area :
                    List.of(parsed.getHashedSubPackets(), parsed.getUnhashedSubPackets())) {
                for (PGPSignature inner : area.getEmbeddedSignatures()) {
                    if (inner.getSignatureType() == PGPSignature.PRIMARYKEY_BINDING)
                        found.add(parse(Packets.split(inner.getEncoded(), problem -> {})
                                        .get(0))
                                .orElseThrow());
                }
            }
            return found;
        } catch (IOException | PGPException | RuntimeException malformed) {
            return List.of();
        }
    }
}
