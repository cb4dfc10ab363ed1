package org.rpm4j.payload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.rpm4j.header.HeaderEntry;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.RpmMetadata;

/** Builds paths from the raw bytes in a header, independently of the JVM's file name encoding. */
final class RawNames {
    private RawNames() {}

    static List<ByteBuffer> linkTargets(RpmMetadata rpm) {
        return rpm.header()
                .entry(Tag.FILE_LINK_TOS.number())
                .map(HeaderEntry::rawStrings)
                .orElse(List.of());
    }

    static byte[] linkTarget(List<ByteBuffer> targets, FileInfo file) {
        return file.linkTarget().isPresent() ? PackageText.bytes(targets.get(file.index())) : new byte[0];
    }

    /**
     * Returns a path with the given bytes. On Unix it is built from a URI where necessary, because a path built from a
     * string depends on the locale and loses a trailing slash.
     */
    static Path path(FileSystem system, byte[] bytes) {
        String text = PackageText.decode(bytes, 0, bytes.length);
        boolean plain = text.chars().allMatch(c -> c < 0x80) && !text.endsWith("/");

        if (plain || !isUnix(system) || text.chars().allMatch(c -> c == '/')) return system.getPath(text);
        String name = new String(bytes, ISO_8859_1).replaceAll("/+", "/");
        boolean absolute = name.startsWith("/");
        Path path = Path.of(URI.create("file:///"
                + HexFormat.of()
                        .withPrefix("%")
                        .formatHex(name.substring(absolute ? 1 : 0).getBytes(ISO_8859_1))));
        return absolute ? path : path.subpath(0, path.getNameCount());
    }

    /**
     * Returns the target of a symbolic link as a path. Parsing would collapse a double slash, so the path is joined
     * from parts that end in a slash.
     */
    static Path linkPath(FileSystem system, byte[] bytes) {
        String text = new String(bytes, ISO_8859_1);
        if (!text.contains("//") || !isUnix(system)) return path(system, bytes);
        return Arrays.stream(text.split("(?<=[^/]/)/(?=[^/])", -1))
                .map(part -> path(system, part.getBytes(ISO_8859_1)))
                .reduce(Path::resolve)
                .orElseThrow();
    }

    static boolean isUnix(FileSystem system) {
        return system.equals(FileSystems.getDefault()) && system.getSeparator().equals("/");
    }

    static long slashes(String path) {
        return path.chars().filter(c -> c == '/').count();
    }

    /** Encodes bytes as a {@code printf} format string that contains only octal escapes. */
    static String octalEscapes(byte[] bytes) {
        StringBuilder format = new StringBuilder();
        for (byte b : bytes) format.append('\\').append(Integer.toOctalString(b & 0xff));
        return format.toString();
    }
}
