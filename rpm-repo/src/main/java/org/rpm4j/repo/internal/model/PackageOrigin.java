package org.rpm4j.repo.internal.model;

import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;

/**
 * What it takes to download the packages of one repository. The addresses may hold secrets.
 *
 * @param mirrors the folders that hold the repository, the one that answered first
 * @param keys the keys that must have signed each package; empty if no signature is required
 */
public record PackageOrigin(List<URI> mirrors, Http http, Optional<List<URI>> keys) {
    public static final PackageOrigin NONE = new PackageOrigin(List.of(), Http.of(Limits.defaults()), Optional.empty());

    /** Returns the mirror whose secrets an address gets: one that holds it, or else one on its server. */
    public Optional<URI> mirrorOf(URI address) {
        return mirrors.stream()
                .filter(mirror -> Urls.isSameOrigin(mirror, address))
                .min(Comparator.comparing(mirror -> !address.getRawPath().startsWith(mirror.getRawPath())));
    }

    public URI withSecrets(URI address) {
        return mirrorOf(address)
                .map(mirror -> Urls.withSecretsOf(mirror, address))
                .orElse(address);
    }

    @Override
    public String toString() {
        return mirrors.stream().map(Urls::redacted).toList().toString();
    }
}
