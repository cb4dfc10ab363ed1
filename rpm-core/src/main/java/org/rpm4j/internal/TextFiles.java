package org.rpm4j.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;

/** Decodes text files as people save them: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
    private TextFiles() {}

    /** Returns the text without its byte-order mark. Bytes that are neither UTF-16 nor UTF-8 read as Latin-1. */
    public static String decode(byte[] bytes) {
        Charset wide = utf16(bytes);
        String text = wide == null ? PackageText.decode(bytes, 0, bytes.length) : new String(bytes, wide);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    private static @Nullable Charset utf16(byte[] bytes) {
        if (bytes.length < 2) return null;
        int first = bytes[0] & 0xff;
        int second = bytes[1] & 0xff;
        if ((first == 0xff && second == 0xfe) || (first > 0 && first < 0x80 && second == 0))
            return StandardCharsets.UTF_16LE;
        if ((first == 0xfe && second == 0xff) || (first == 0 && second > 0)) return StandardCharsets.UTF_16BE;
        return null;
    }

    /** Reads a small file whole, and refuses one of more than {@code limit} bytes. */
    public static byte[] readAtMost(InputStream in, String name, int limit) throws IOException {
        byte[] bytes = in.readNBytes(limit);
        if (in.read() >= 0)
            throw new RpmFormatException(name, "the file has more than " + limit + " bytes, too many for its kind");
        return bytes;
    }

    /** Reads a small file whole, and refuses one of more than {@code limit} bytes. */
    public static byte[] readAtMost(Path file, int limit) throws IOException {
        if (Files.isDirectory(file)) throw new RpmFormatException(file.toString(), "this is a folder, not a file");
        try (InputStream in = Files.newInputStream(file)) {
            return readAtMost(in, file.toString(), limit);
        }
    }
}
