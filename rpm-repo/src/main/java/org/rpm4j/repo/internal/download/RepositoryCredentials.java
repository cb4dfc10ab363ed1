package org.rpm4j.repo.internal.download;

import org.rpm4j.internal.http.Urls;
import org.rpm4j.repo.internal.model.PackageOrigin;

/** The credentials and download settings of a configured repository, to be applied to the files of a lock file. */
public record RepositoryCredentials(String id, PackageOrigin origin) {
    boolean containsUrl(String url) {
        return origin.mirrors().stream().anyMatch(mirror -> url.startsWith(Urls.redacted(mirror)));
    }

    boolean sharesServerWith(String url) {
        return origin.mirrorOf(Urls.parse(url)).isPresent();
    }
}
