package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.rpm4j.internal.digest.Checksum;

/** The base directory or URL of a repository, from which its files are fetched by relative path. */
public sealed interface RepositoryRoot permits LocalRoot, RemoteRoot, MirroredRoot {
    /** Returns the path or URL of a file, for messages. */
    String nameOf(String href);

    /** Returns the contents of a small file, or empty if it is absent. */
    Optional<byte[]> readSmall(String href) throws IOException;

    /** Returns a file's bytes after checking its digest, if one is given; empty if it is absent. */
    Optional<InputStream> open(String href, Optional<Checksum> checksum) throws IOException;

    /** Returns the prefix that turns a package's href into its location, or empty if that location is not allowed. */
    Optional<String> packageBase(String declaredBase, String href);

    /** The maximum size in bytes of repomd.xml and of its signature. */
    int MAX_SMALL = 16 << 20;

    static String asDirectory(String location) {
        return location.endsWith("/") ? location : location + "/";
    }

    /** librepo appends every location to the base URL, so one that starts with a slash is still relative. */
    static String withoutLeadingSlashes(String href) {
        return href.startsWith("/") ? href.replaceFirst("^/+", "") : href;
    }
}
