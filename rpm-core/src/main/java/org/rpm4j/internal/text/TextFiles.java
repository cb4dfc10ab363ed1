package org.rpm4j.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;

/** Reads small text files in UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
    private static final int MAX_LIST = 16 << 20;
    private static final Pattern REQUEST = Pattern.compile("[^ ]+( [<>=]{1,2} [^ ]+)?");
    private static final Pattern LIST_WORD = Pattern.compile("[^\\s\\h\\uFEFF\\u200B\\x1A]+");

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

    /** Reads a stream into memory, and throws if it has more than {@code limit} bytes. */
    public static byte[] readAtMost(InputStream in, String name, int limit) throws IOException {
        byte[] bytes = in.readNBytes(limit);
        if (in.read() >= 0)
            throw new RpmFormatException(name, "the file has more than " + limit + " bytes, too many for its kind");
        return bytes;
    }

    /** Reads a file into memory, and throws if it has more than {@code limit} bytes. */
    public static byte[] readAtMost(Path file, int limit) throws IOException {
        if (Files.isDirectory(file)) throw new RpmFormatException(file.toString(), "this is a directory, not a file");
        try (InputStream in = Files.newInputStream(file)) {
            return readAtMost(in, file.toString(), limit);
        }
    }

    /** Reads a list of names, split at white space. A {@code #} starts a comment. */
    public static List<String> readList(Path file) throws IOException {
        return readLines(file).stream().flatMap(List::stream).toList();
    }

    /** Returns the words of each line of a list, without comments. */
    public static List<List<String>> readLines(Path file) throws IOException {
        List<List<String>> names = new ArrayList<>();
        int number = 0;
        for (String line : decode(readAtMost(file, MAX_LIST)).lines().toList()) {
            number++;
            if (line.indexOf(0) >= 0)
                throw RpmFormatException.atLine(file.toString(), number, "this is not a text file");
            names.add(LIST_WORD
                    .matcher(line.indexOf('#') < 0 ? line : line.substring(0, line.indexOf('#')))
                    .results()
                    .map(MatchResult::group)
                    .toList());
        }
        return names;
    }

    /**
     * Reads a list of package requests. A version constraint stays with its name, and a rich dependency or a group name
     * takes a whole line.
     */
    public static List<String> readRequests(Path file) throws IOException {
        List<String> requests = new ArrayList<>();
        for (List<String> words : readLines(file)) {
            String line = String.join(" ", words);
            if (line.startsWith("(")
                    || (line.startsWith("@") && !line.contains(" @") && line.matches("@\\^?\\p{Lu}.* \\p{Lu}.*"))) {
                requests.add(line);
            } else {
                REQUEST.matcher(line).results().forEach(request -> requests.add(request.group()));
            }
        }
        return requests;
    }
}
