package org.rpm4j.internal.digest;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import org.rpm4j.input.RpmHostException;

/** Looks up and runs hash algorithms, which packages identify by their OpenPGP algorithm IDs. */
public final class Hashes {
    private Hashes() {}

    /** Returns the JDK's name for an OpenPGP hash algorithm ID, or empty if it is unknown. */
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

    /** Returns a new digest for an algorithm that every JVM has, such as SHA-256. */
    public static MessageDigest newDigest(String name) {
        return find(name).orElseThrow(() -> new IllegalStateException(missingAlgorithmMessage(name)));
    }

    /** Returns a new digest, or empty if this JVM lacks the algorithm, as with MD5 in FIPS mode. */
    public static Optional<MessageDigest> find(String name) {
        try {
            return Optional.of(MessageDigest.getInstance(name));
        } catch (NoSuchAlgorithmException e) {
            return Optional.empty();
        }
    }

    /**
     * Returns a new digest, or throws an {@link RpmHostException} that names {@code file} if this JVM lacks the
     * algorithm.
     */
    public static MessageDigest require(String name, String file) throws IOException {
        return find(name)
                .orElseThrow(() -> new RpmHostException(
                        file + ": " + missingAlgorithmMessage(name) + "; install a security provider that has it",
                        null));
    }

    /** Returns the error message for an algorithm that this JVM lacks. */
    public static String missingAlgorithmMessage(String algorithm) {
        return "this JVM has no " + algorithm + " algorithm";
    }

    /** Returns the digest length in bytes for an algorithm name returned by {@link #name}. */
    public static int length(String name) {
        return switch (name) {
            case "MD5" -> 16;
            case "SHA-1" -> 20;
            default -> Integer.parseInt(name.substring(name.indexOf('-') + 1)) / 8;
        };
    }

    /** Finishes a digest and returns it in lower-case hexadecimal. */
    public static String hex(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest());
    }

    /** Returns the digest of the rest of a stream in lower-case hexadecimal. */
    public static String hex(MessageDigest digest, InputStream in) throws IOException {
        byte[] block = new byte[1 << 16];
        for (int count = in.read(block); count >= 0; count = in.read(block)) digest.update(block, 0, count);
        return hex(digest);
    }
}
