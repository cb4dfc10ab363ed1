package org.rpm4j.verify;

import java.io.ByteArrayInputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.BCPGInputStream;
import org.bouncycastle.bcpg.PacketTags;
import org.rpm4j.internal.text.TextFiles;

/**
 * Splits binary or ASCII-armoured OpenPGP data into packets (RFC 9580, sections 4.2 and 6.2), so that an unparseable
 * packet can be skipped without losing the rest.
 */
final class Packets {
    private static final int FIRST_NON_CRITICAL = 40;

    /**
     * Control characters that do not occur in text. The version byte of every key and signature packet is one of them.
     */
    private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0e-\\x19\\x1c-\\x1f]");

    /**
     * Matches an armour header line. In concatenated files, it can follow the previous block's end marker or a
     * byte-order mark.
     */
    private static final Pattern BEGIN = Pattern.compile("^(-----END PGP [A-Z ]++-----)?[\\h\\uFEFF]*+-----BEGIN PGP ");

    private Packets() {}

    /** One packet with its header. */
    static final class Raw {
        final int tag;
        final byte[] bytes;
        private final int body;

        private Raw(int tag, byte[] bytes, int body) {
            this.tag = tag;
            this.bytes = bytes;
            this.body = body;
        }

        /** Returns the unsigned byte at an index in the body, or -1 if the body is shorter. */
        int at(int index) {
            return body + index < bytes.length ? bytes[body + index] & 0xff : -1;
        }

        byte[] body() {
            return Arrays.copyOfRange(bytes, body, bytes.length);
        }

        BCPGInputStream stream() {
            return new BCPGInputStream(new ByteArrayInputStream(bytes));
        }
    }

    /**
     * The OpenPGP data of a file.
     *
     * @param blocks the packets of each armoured block, or of the whole file if it is binary
     * @param textAround the lines outside the armour
     */
    record Content(List<List<Raw>> blocks, String textAround) {}

    /**
     * Parses a file of binary packets or a text with armoured blocks, and reports corrupt blocks to {@code problems}.
     * Other binary files are not searched for keys.
     */
    static Content ofFile(byte[] bytes, Consumer<String> problems) {
        String text = TextFiles.decode(bytes);
        // Some tools end a text file with a NUL byte.
        if (text.endsWith("\0")) text = text.substring(0, text.length() - 1);
        if (isText(text)) return ofText(text, problems);
        int tag = tagOf(bytes[0]);
        boolean packets = tag == PacketTags.PUBLIC_KEY
                || tag == PacketTags.SIGNATURE
                || tag == PacketTags.SECRET_KEY
                || (isIgnored(tag) && isWhollyPackets(bytes));
        if (!packets) return new Content(List.of(), "");
        // In concatenated files, an armoured block such as a revocation can follow the binary packets.
        int end = endOfPackets(bytes);
        String rest = TextFiles.decode(Arrays.copyOfRange(bytes, end, bytes.length));
        if (!isText(rest) || !rest.contains("-----BEGIN PGP ")) return new Content(List.of(split(bytes, problems)), "");
        Content armour = ofText(rest, problems);
        return new Content(
                Stream.concat(Stream.of(split(Arrays.copyOf(bytes, end), problems)), armour.blocks().stream())
                        .toList(),
                armour.textAround());
    }

    static boolean isText(String decoded) {
        return !BINARY.matcher(decoded).find();
    }

    private static int endOfPackets(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        while (in.hasRemaining()) {
            int start = in.position();
            long length = tagOf(bytes[start]) < 0 ? -1 : length(in);
            if (length < 0 || length > in.remaining()) return start;
            in.position(in.position() + (int) length);
        }
        return bytes.length;
    }

    private static Content ofText(String text, Consumer<String> problems) {
        List<List<Raw>> blocks = new ArrayList<>();
        StringBuilder around = new StringBuilder();
        StringBuilder base64 = null;
        int number = 0;
        int began = 0;
        for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
            String line = lines.next().strip();
            number++;
            if (base64 == null && !BEGIN.matcher(line).find())
                around.append(line).append('\n');
            if (base64 != null && line.startsWith("-----END PGP ")) {
                String place = "the block at line " + began + ": ";
                try {
                    blocks.add(split(
                            Base64.getDecoder().decode(base64.toString()),
                            problem -> problems.accept(place + problem)));
                } catch (IllegalArgumentException e) {
                    problems.accept(place + "its base64 is damaged");
                }
                base64 = null;
            } else if (base64 != null
                    && !line.contains(":")
                    && !line.contains("-----")
                    && !(line.startsWith("=") && line.length() == 5)) {
                base64.append(line);
            }
            // gpg puts a colon before its pre-generated revocation certificate to prevent accidental use, and BEGIN
            // does not match that.
            if (BEGIN.matcher(line).find()) {
                if (base64 != null) problems.accept("the block at line " + began + " has no end");
                base64 = new StringBuilder();
                began = number;
            }
        }
        if (base64 != null) problems.accept("the block at line " + began + " has no end");
        return new Content(blocks, around.toString());
    }

    private static boolean isWhollyPackets(byte[] bytes) {
        List<String> problems = new ArrayList<>();
        return !split(bytes, problems::add).isEmpty() && problems.isEmpty();
    }

    /**
     * Returns the packets before the first framing error, omitting the types that OpenPGP requires a reader to ignore.
     */
    static List<Raw> split(byte[] bytes, Consumer<String> problems) {
        List<Raw> packets = new ArrayList<>();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        while (in.hasRemaining()) {
            int start = in.position();
            long length = tagOf(bytes[start]) < 0 ? -1 : length(in);
            if (length < 0 || length > in.remaining()) {
                problems.accept("the packet at byte " + start + " is truncated or malformed");
                break;
            }
            int end = in.position() + (int) length;
            int tag = tagOf(bytes[start]);
            if (!isIgnored(tag))
                packets.add(new Raw(tag, Arrays.copyOfRange(bytes, start, end), in.position() - start));
            in.position(end);
        }
        return packets;
    }

    private static boolean isIgnored(int tag) {
        return tag == PacketTags.MARKER
                || tag == PacketTags.TRUST
                || tag == PacketTags.PADDING
                || tag >= FIRST_NON_CRITICAL;
    }

    private static int tagOf(byte first) {
        return first >= 0 ? -1 : (first & 0x40) != 0 ? first & 0x3f : (first & 0x3c) >> 2;
    }

    private static long length(ByteBuffer in) {
        try {
            int first = in.get();
            if ((first & 0x40) == 0) {
                return switch (first & 3) {
                    case 0 -> Byte.toUnsignedInt(in.get());
                    case 1 -> in.getChar();
                    case 2 -> in.getInt();
                    default -> in.remaining();
                };
            }
            int size = Byte.toUnsignedInt(in.get());
            if (size < 192) return size;
            if (size < 224) return ((size - 192L) << 8) + Byte.toUnsignedInt(in.get()) + 192;
            return size == 255 ? in.getInt() : -1;
        } catch (BufferUnderflowException e) {
            return -1;
        }
    }
}
