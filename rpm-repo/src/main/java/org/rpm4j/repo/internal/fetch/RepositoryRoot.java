package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.rpm4j.internal.digest.Checksum;

/** The root of a repository, from which its files are fetched by relative address. */
public sealed interface RepositoryRoot permits LocalRoot, RemoteRoot, MirroredRoot {
    /** Returns the path or URL of a file, for messages. */
    String nameOf(String href);

    /** Returns a small file whole, or empty if it is absent. */
    Optional<byte[]> readSmall(String href) throws IOException;

    /** Returns a file's bytes after checking its digest, if one is given; empty if it is absent. */
    Optional<InputStream> open(String href, Optional<Checksum> checksum) throws IOException;

    /** Returns what goes before a package's href to locate it; empty if that location is not allowed. */
    Optional<String> packageBase(String declaredBase, String href);

    /** The most that repomd.xml and its signature may have. */
    int MAX_SMALL = 16 << 20;

    static String asDirectory(String address) {
        return address.endsWith("/") ? address : address + "/";
    }
}
