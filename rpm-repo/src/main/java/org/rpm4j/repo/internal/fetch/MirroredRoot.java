package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.io.Failures;

/** A repository with several mirrors. A file with a checksum is read from the first mirror that has an intact copy. */
public record MirroredRoot(RepositoryRoot first, List<RepositoryRoot> others) implements RepositoryRoot {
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
        IOException failure = null;
        for (RepositoryRoot mirror :
                Stream.concat(Stream.of(first), others.stream()).toList()) {
            try {
                Optional<InputStream> found = mirror.open(href, checksum);
                if (found.isPresent()) return found;
            } catch (IOException e) {
                Failures.rethrowIfFatal(e);
                if (failure == null) failure = e;
            }
        }
        if (failure != null) throw failure;
        return Optional.empty();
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
