package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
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
     * Returns the directory for cached indexes. It is empty if a signature is required, because anyone with write
     * access could forge an index.
     */
    public Optional<Path> indexDirectory() {
        return signature == null ? Optional.ofNullable(cache) : Optional.empty();
    }

    public Limits limits() {
        return http.limits();
    }

    /** Returns a copy that does not retry, for a caller that does. */
    public LoadOptions withOneAttempt() {
        return new LoadOptions(name, http.withAttempts(1), signature, cache, progress, packageKeys);
    }
}
