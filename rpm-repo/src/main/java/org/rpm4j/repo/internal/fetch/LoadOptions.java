package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Http;
import org.rpm4j.repo.internal.model.SigningKeys;

/**
 * An immutable snapshot of the settings for loading one repository.
 *
 * @param packageKeys the keys that downloaded packages are verified against; empty if no signature is required
 */
public record LoadOptions(
        String name,
        Http http,
        @Nullable SignatureCheck signature,
        @Nullable Path cache,
        Optional<SecretKey> indexSecret,
        Progress progress,
        Optional<SigningKeys> packageKeys) {
    @FunctionalInterface
    public interface SignatureCheck {
        void check(String name, byte[] data, byte[] signature) throws IOException;
    }

    @FunctionalInterface
    public interface Progress {
        void update(String url, long bytes, OptionalLong total);
    }

    /**
     * Returns whether indexes may be used. A forged one must not stand in for signed metadata, so that needs a secret.
     */
    public boolean usesIndexes() {
        return cache != null && (signature == null || indexSecret.isPresent());
    }

    public Limits limits() {
        return http.limits();
    }

    /** Returns a copy that does not retry, for a caller that does. */
    public LoadOptions withOneAttempt() {
        return new LoadOptions(name, http.withAttempts(1), signature, cache, indexSecret, progress, packageKeys);
    }
}
