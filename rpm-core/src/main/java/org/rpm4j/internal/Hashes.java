package org.rpm4j.internal;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;

/** The hash algorithms that packages name by their OpenPGP numbers. */
public final class Hashes {
    private Hashes() {}

    /** Returns the JDK's name for an algorithm number. */
    public static Optional<String> name(long number) {
        return Optional.ofNullable(
                switch ((int) Math.min(number, 255)) {
                    case 1 -> "MD5";
                    case 2 -> "SHA-1";
                    case 8 -> "SHA-256";
                    case 9 -> "SHA-384";
                    case 10 -> "SHA-512";
                    case 11 -> "SHA-224";
                    case 12 -> "SHA3-256";
                    case 14 -> "SHA3-512";
                    default -> null;
                });
    }

    /** Starts a digest that every JDK has. */
    public static MessageDigest start(String name) {
        try {
            return MessageDigest.getInstance(name);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JVM has no " + name + " digest", e);
        }
    }

    /** Finishes a digest and returns it in lower-case hexadecimal. */
    public static String hex(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Returns the digest of the rest of a stream in lower-case hexadecimal. */
    public static String hex(String name, InputStream in) throws IOException {
        MessageDigest digest = start(name);
        byte[] block = new byte[1 << 16];
        for (int count = in.read(block); count >= 0; count = in.read(block)) digest.update(block, 0, count);
        return hex(digest);
    }
}
