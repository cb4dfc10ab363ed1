package org.rpm4j.repo.internal.model;

import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;

/**
 * The settings for downloading the packages of one repository. The URLs may contain credentials.
 *
 * @param mirrors the base URLs of the repository, starting with the mirror that served the metadata
 * @param keys the keys that package signatures are checked against; empty if no signature is required
 */
public record PackageOrigin(List<URI> mirrors, Http http, Optional<SigningKeys> keys) {
    public static final PackageOrigin NONE = new PackageOrigin(List.of(), Http.of(Limits.defaults()), Optional.empty());

    /**
     * Returns the mirror whose credentials apply to a URL: one with the same origin, preferably one whose path is a
     * prefix of the URL's.
     */
    public Optional<URI> mirrorOf(URI url) {
        return mirrors.stream()
                .filter(mirror -> Urls.isSameOrigin(mirror, url))
                .min(Comparator.comparing(mirror -> !url.getRawPath().startsWith(mirror.getRawPath())));
    }

    public URI withSecrets(URI url) {
        return mirrorOf(url)
                .map(mirror -> Urls.withCredentialsAndQueryOf(mirror, url))
                .orElse(url);
    }

    @Override
    public String toString() {
        return mirrors.stream().map(Urls::redacted).toList().toString();
    }
}
