package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import org.rpm4j.internal.digest.Checksum;

/** A repository with several mirrors. A file with a checksum is read from the first mirror that has an intact copy. */
public record MirroredRoot(RepositoryRoot first, List<RepositoryRoot> all, MirrorPool pool, int attempts)
        implements RepositoryRoot {
    @Override
    public String nameOf(String href) {
        return first.nameOf(href);
    }

    @Override
    public Optional<byte[]> readSmall(String href) throws IOException {
        return first.readSmall(href);
    }

    @Override
    public Optional<InputStream> open(String href, Optional<Checksum> checksum) throws IOException {
        // Without a checksum, nothing shows that another mirror's file belongs to this repomd.xml.
        return pool.fetch(
                checksum.isEmpty() ? List.of(first) : all,
                RepositoryRoot::toString,
                attempts,
                mirror -> mirror.open(href, checksum));
    }

    @Override
    public Optional<String> packageBase(String declaredBase, String href) {
        return first.packageBase(declaredBase, href);
    }

    @Override
    public String toString() {
        return first.toString();
    }
}
