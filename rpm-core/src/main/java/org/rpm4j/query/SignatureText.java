package org.rpm4j.query;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.rpm4j.internal.format.SignatureFields;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.RpmMetadata;

/** Formats OpenPGP data as rpm does: a signature by its algorithms, time and key, and any packet as ASCII armour. */
final class SignatureText {
    private static final String INVALID = "(not an OpenPGP signature)";
    private static final String CONTINUATION = "\n" + " ".repeat("Signature   : ".length());

    private SignatureText() {}

    static String describe(Object value, ZoneId zone) {

        return parse(value).map(packet -> describePacket(packet, zone)).orElse(INVALID);
    }

    /**
     * Lists every signature for {@code query -i}, one per line, starting with the one that rpm 4 shows. A second
     * signature by the same key that also covers the payload gets no line, since nearly every package from before rpm
     * 4.16 has one.
     */
    static String describeAll(RpmMetadata rpm, ZoneId zone) {
        Set<String> lines = new LinkedHashSet<>();
        Set<Optional<String>> keys = new HashSet<>();
        for (String tag : List.of("DSAHEADER", "RSAHEADER", "OPENPGP", "SIGGPG", "SIGPGP")) {
            for (Object value : StoredTags.values(rpm, tag)) {
                boolean newKey = keys.add(parse(value).flatMap(SignatureFields::keyId));
                if (newKey || !tag.startsWith("SIG")) lines.add(describe(value, zone));
            }
        }
        return lines.isEmpty() ? "(none)" : String.join(CONTINUATION, lines);
    }

    private static Optional<SignatureFields> parse(Object value) {
        try {
            ByteBuffer packet = value instanceof ByteBuffer bytes
                    ? bytes
                    : ByteBuffer.wrap(Base64.getMimeDecoder().decode(value.toString()));
            return Optional.of(SignatureFields.parse(packet)).filter(SignatureFields::isKnownVersion);
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private static String describePacket(SignatureFields packet, ZoneId zone) {
        return packet.keyAlgorithm().orElse("Unknown public key algorithm") + "/"
                + packet.hashAlgorithm().orElse("Unknown hash algorithm").replace("SHA-", "SHA") + ", "
                + Dates.date(packet.time().orElse(Instant.EPOCH).getEpochSecond(), zone) + ", Key ID "
                + packet.keyId().orElse("0".repeat(16));
    }

    /** As in rpm, a binary value is treated as a signature, and text as a public key in base64. */
    static String armor(Object value) {
        if (value instanceof ByteBuffer bytes) return armor("SIGNATURE", PackageText.bytes(bytes));
        if (value instanceof Long) return "(invalid type)";
        String text = value.toString().replaceAll("\\s", "");
        try {
            if (text.length() % 4 == 0)
                return armor("PUBLIC KEY BLOCK", Base64.getDecoder().decode(text));
        } catch (IllegalArgumentException notBase64) {
            // Invalid base64 gives the same result as text of the wrong length.
        }
        return "(not base64)";
    }

    private static String armor(String label, byte[] data) {
        String body = data.length == 0
                ? ""
                : Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(data) + "\n";
        return "-----BEGIN PGP " + label + "-----\n\n" + body + "="
                + Base64.getEncoder().encodeToString(crc24(data)) + "\n-----END PGP " + label + "-----\n";
    }

    /** The CRC-24 checksum of RFC 9580, section 6.1. */
    private static byte[] crc24(byte[] data) {
        int crc = 0xB704CE;
        for (byte next : data) {
            crc ^= Byte.toUnsignedInt(next) << 16;
            for (int bit = 0; bit < 8; bit++) crc = (crc & 0x800000) != 0 ? (crc << 1) ^ 0x1864CFB : crc << 1;
        }
        return new byte[] {(byte) (crc >> 16), (byte) (crc >> 8), (byte) crc};
    }
}
