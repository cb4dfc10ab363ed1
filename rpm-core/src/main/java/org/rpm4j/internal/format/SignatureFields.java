package org.rpm4j.internal.format;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.text.PackageText;

/**
 * Parses the descriptive fields of an OpenPGP signature packet (RFC 9580, section 5.2). It needs no cryptography
 * library and does not verify the signature.
 */
public final class SignatureFields {
    private static final int CREATION_TIME = 2;
    private static final int ISSUER_KEY_ID = 16;
    private static final int ISSUER_FINGERPRINT = 33;

    private final int version;
    private int keyAlgorithm;
    private int hashAlgorithm;
    private @Nullable Instant time;
    private @Nullable String keyId;
    private @Nullable String fingerprint;

    private SignatureFields(ByteBuffer in) {
        int first = next(in);
        if (first == 0xc2) {
            length(in);
        } else if ((first & 0xfc) == 0x88) {
            in.position(1 + ((1 << (first & 3)) & 7));
        } else {
            throw new IllegalArgumentException("not a signature packet");
        }
        version = next(in);
        if (!isKnownVersion()) return;
        in.position(in.position() + (version < 4 ? 2 : 1));
        if (version < 4) {
            time = time(in);
            keyId = hex(take(in, Long.BYTES));
        }
        keyAlgorithm = next(in);
        hashAlgorithm = next(in);
        // The hashed area comes first, so its values take precedence.
        for (int area = 0; version >= 4 && area < 2; area++)
            readSubpackets(take(in, version == 6 ? in.getInt() : in.getChar()));
    }

    /**
     * Parses a signature packet, including its packet header.
     *
     * @throws IllegalArgumentException if the packet is malformed
     */
    public static SignatureFields parse(ByteBuffer packet) {
        try {
            return new SignatureFields(packet.slice());
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("the signature packet is truncated", e);
        }
    }

    private void readSubpackets(ByteBuffer area) {
        while (area.hasRemaining()) {
            ByteBuffer body = take(area, length(area));
            int type = next(body) & 0x7f;
            if (type == CREATION_TIME && time == null) time = time(body);
            if (type == ISSUER_KEY_ID && keyId == null) keyId = hex(take(body, Long.BYTES));
            if (type == ISSUER_FINGERPRINT && fingerprint == null) {
                int idOffset = next(body) == 4 ? body.limit() - Long.BYTES : body.position();
                if (keyId == null) keyId = hex(body.slice(idOffset, Long.BYTES));
                fingerprint = hex(body.slice());
            }
        }
    }

    public int version() {
        return version;
    }

    public boolean isKnownVersion() {
        return version >= 2 && version <= 6;
    }

    public Optional<String> keyAlgorithm() {
        return keyAlgorithmName(keyAlgorithm);
    }

    /** Returns the name of an OpenPGP public-key algorithm that can sign. */
    public static Optional<String> keyAlgorithmName(int number) {
        return Optional.ofNullable(
                switch (number) {
                    case 1, 3 -> "RSA";
                    case 17 -> "DSA";
                    case 19 -> "ECDSA";
                    case 22 -> "EdDSA";
                    case 27 -> "Ed25519";
                    case 28 -> "Ed448";
                    case 30 -> "ML-DSA-65+Ed25519";
                    case 31 -> "ML-DSA-87+Ed448";
                    default -> null;
                });
    }

    public Optional<String> hashAlgorithm() {
        return Hashes.name(hashAlgorithm);
    }

    public Optional<Instant> time() {
        return Optional.ofNullable(time);
    }

    public Optional<String> keyId() {
        return Optional.ofNullable(keyId);
    }

    public Optional<String> fingerprint() {
        return Optional.ofNullable(fingerprint);
    }

    private static Instant time(ByteBuffer in) {
        return Instant.ofEpochSecond(Integer.toUnsignedLong(in.getInt()));
    }

    private static String hex(ByteBuffer bytes) {
        return HexFormat.of().formatHex(PackageText.bytes(bytes));
    }

    private static ByteBuffer take(ByteBuffer in, int length) {
        ByteBuffer part = in.slice(in.position(), length);
        in.position(in.position() + length);
        return part;
    }

    private static int length(ByteBuffer in) {
        int first = next(in);
        return first < 192 ? first : first == 255 ? in.getInt() : ((first - 192) << 8) + next(in) + 192;
    }

    private static int next(ByteBuffer in) {
        return Byte.toUnsignedInt(in.get());
    }
}
