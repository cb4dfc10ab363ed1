package org.rpm4j.repo.internal.download;

import org.rpm4j.internal.http.Urls;
import org.rpm4j.repo.internal.model.PackageOrigin;

/** A configured repository that lends its secrets and settings to the files of a lock. */
public record RepositoryCredentials(String id, PackageOrigin origin) {
    boolean holds(String url) {
        return origin.mirrors().stream().anyMatch(mirror -> url.startsWith(Urls.redacted(mirror)));
    }

    boolean sharesServerWith(String url) {
        return origin.mirrorOf(Urls.parse(url)).isPresent();
    }
}
