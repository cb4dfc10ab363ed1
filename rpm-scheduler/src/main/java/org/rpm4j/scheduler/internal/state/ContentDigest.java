package org.rpm4j.scheduler.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.header.TagSelector;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.payload.Payload;
import org.rpm4j.payload.PayloadEntry;

/** A digest of a source package that does not depend on when, where or by whom it was packed. */
final class ContentDigest {
    private ContentDigest() {}

    /**
     * Returns a digest of the name, version, summary, dependencies and files, including the spec; or "" if the package
     * cannot be read.
     */
    static String of(Path sourceRpm, Limits limits) {
        MessageDigest digest = Hashes.newDigest("SHA-256");
        try (RpmFile rpm = RpmFile.open(sourceRpm, TagSelector.ALL, limits);
                Payload payload = rpm.payload()) {
            update(digest, rpm.nevra() + " " + rpm.summary());
            for (DependencyKind kind : DependencyKind.values())
                update(
                        digest,
                        kind + " "
                                + rpm.dependencies(kind).stream()
                                        .filter(dependency -> !dependency.isRpmlib())
                                        .toList());
            boolean hasFiles = false;
            for (Optional<PayloadEntry> entry = payload.next(); entry.isPresent(); entry = payload.next()) {
                FileInfo file = entry.get().file();
                boolean executable = (file.mode() & 0100) != 0;
                update(
                        digest,
                        file.path() + " " + executable + " "
                                + Hashes.hex(
                                        Hashes.newDigest("SHA-256"), entry.get().content()));
                hasFiles = true;
            }
            // Without a spec, nothing is known about what the package builds.
            return hasFiles ? "sha256:" + HexFormat.of().formatHex(digest.digest()) : "";
        } catch (IOException | UncheckedIOException unreadable) {
            return "";
        }
    }

    private static void update(MessageDigest digest, String field) {
        digest.update((field + "\0").getBytes(UTF_8));
    }
}
