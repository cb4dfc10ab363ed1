package org.rpm4j.internal.digest;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Channels;

/** The checksum of a file from repository metadata, with the JDK's name for the algorithm. */
public record Checksum(String algorithm, String hex) {
    /** Thrown when a file does not match its expected checksum. */
    public static final class Mismatch extends RpmFormatException {
        private static final long serialVersionUID = 1;

        Mismatch(String file, String reason) {
            super(file, reason);
        }
    }

    /**
     * Parses a checksum type and value from repository metadata. Returns empty if the type is unknown or the value is
     * not hexadecimal.
     */
    public static Optional<Checksum> of(String type, String value) {
        String algorithm = switch (type.toLowerCase(Locale.ROOT)) {
            case "md5" -> "MD5";
            case "sha", "sha1" -> "SHA-1";
            case "sha224", "sha256", "sha384", "sha512" -> "SHA-" + type.substring("sha".length());
            default -> "";
        };
        return algorithm.isEmpty() || !value.matches("\\p{XDigit}{1,128}")
                ? Optional.empty()
                : Optional.of(new Checksum(algorithm, value.toLowerCase(Locale.ROOT)));
    }

    public String fileName() {
        return algorithm.toLowerCase(Locale.ROOT) + "-" + hex;
    }

    /**
     * Verifies a file's checksum and returns a stream over the same open file, so that it cannot be replaced between
     * checking and parsing.
     */
    public static InputStream openChecked(Path file, String name, Optional<Checksum> expected) throws IOException {
        SeekableByteChannel channel = Channels.open(file);
        try {
            if (expected.isPresent()) expected.get().check(Channels.stream(channel, 0), name);
            return java.nio.channels.Channels.newInputStream(channel.position(0));
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    private void check(InputStream in, String name) throws IOException {
        String actual = Hashes.hex(Hashes.require(algorithm, name), in);
        if (!actual.equals(hex))
            throw new Mismatch(
                    name,
                    "the file is truncated, damaged or out of date: its " + algorithm + " checksum is " + actual
                            + ", but the repository says " + hex);
    }
}
