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
 * Cuts OpenPGP data into packets (RFC 9580, sections 4.2 and 6.2), so that one that cannot be parsed can be skipped.
 */
final class Packets {
    private static final int FIRST_NON_CRITICAL = 40;

    /** Control characters that no text has. Every key and signature packet has one, in its version. */
    private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08\\x0e-\\x19\\x1c-\\x1f]");

    /** Armour starts a line. Joining files can also put it behind another block's end, or behind a byte-order mark. */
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

        /** Returns a byte of the body, or -1. */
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
     * Reads a file of packets, or a text with armoured blocks, and reports the blocks that are damaged. Other binary
     * files are not searched.
     */
    static Content ofFile(byte[] bytes, Consumer<String> problems) {
        String text = TextFiles.decode(bytes);
        // Some tools end a text with the terminator of a C string.
        if (text.endsWith("\0")) text = text.substring(0, text.length() - 1);
        if (isText(text)) return ofText(text, problems);
        int tag = tagOf(bytes[0]);
        boolean packets = tag == PacketTags.PUBLIC_KEY
                || tag == PacketTags.SIGNATURE
                || tag == PacketTags.SECRET_KEY
                || (isIgnored(tag) && isWhollyPackets(bytes));
        if (!packets) return new Content(List.of(), "");
        // Joining files can put armour, such as a revocation, behind the packets.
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
            // gpg puts a colon before its spare revocation, so that it is not used by accident.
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

    /** Returns the packets up to the first that is badly framed, without those that a reader must ignore. */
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
