package org.rpm4j.cli.repositories;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Optional;

/**
 * The user's secret for the indexes of signed repositories. It is kept apart from the cache, which people share and
 * restore.
 */
final class IndexSecret {
    private static final int BYTES = 32;

    private IndexSecret() {}

    /** Returns the secret, which is created on first use, or empty if there is no private place for it. */
    static Optional<byte[]> load() {
        Path directory = Path.of(System.getenv().getOrDefault("XDG_STATE_HOME", ""));
        if (!directory.isAbsolute())
            directory =
                    Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".local", "state");
        if (!directory.isAbsolute()) return Optional.empty();
        Path file = directory.resolve("rpm4j/index-secret");
        try {
            if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) create(file);
            PosixFileAttributes attributes =
                    Files.readAttributes(file, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            boolean isPrivate =
                    PosixFilePermissions.toString(attributes.permissions()).endsWith("------")
                            && attributes.owner().getName().equals(System.getProperty("user.name"));
            return isPrivate && attributes.isRegularFile() && attributes.size() == BYTES
                    ? Optional.of(Files.readAllBytes(file))
                    : Optional.empty();
        } catch (IOException | UnsupportedOperationException noPrivatePlace) {
            return Optional.empty();
        }
    }

    private static void create(Path file) throws IOException {
        byte[] secret = new byte[BYTES];
        new SecureRandom().nextBytes(secret);
        // A temporary file is readable only by its owner from the start.
        Path part = Files.createTempFile(Files.createDirectories(file.resolveSibling("")), "secret", ".part");
        try {
            Files.move(Files.write(part, secret), file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }
}
