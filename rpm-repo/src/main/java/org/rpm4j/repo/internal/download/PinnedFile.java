package org.rpm4j.repo.internal.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.model.SigningKeys;

/**
 * A package file to download, with its URLs and its expected size and checksum.
 *
 * @param size negative if it is not known
 * @param checksum as in {@code sha256:3e89...}
 * @param arches the target architectures whose sets contain the file; empty if there is only one set
 */
public record PinnedFile(
        String nevra,
        String repository,
        String name,
        Sources sources,
        long size,
        String checksum,
        List<String> arches,
        PackageOrigin origin) {
    private static final int MAX_NAME_BYTES = 240;

    public static PinnedFile of(PackageData pkg, String publicUrl) throws IOException {
        String location = pkg.location();
        if (location.isEmpty())
            throw new RpmFormatException(pkg.toString(), "the repository does not say where its file is");
        boolean remote = Urls.isHttp(location);
        String checksum = pkg.checksum();
        if (checksum.isEmpty() && !remote) {
            try (InputStream in = Files.newInputStream(Path.of(location))) {
                checksum = "sha256:" + Hashes.hex(Hashes.newDigest("SHA-256"), in);
            }
        }
        String name = pkg.href().replace(remote ? '/' : File.separatorChar, '/').replaceFirst(".*/", "");
        PinnedFile file = new PinnedFile(
                pkg.toString(),
                pkg.repository(),
                isPlainName(name) ? name : pkg.nevra().fileName(),
                Sources.of(pkg, publicUrl),
                // Some tools write 0 for a size that they do not know.
                pkg.size() == 0 ? -1 : pkg.size(),
                checksum,
                List.of(),
                pkg.origin());
        file.check(pkg.toString());
        return file;
    }

    private static boolean isPlainName(String name) {
        return name.matches("[^./\\\\:?\\p{Cntrl}][^/\\\\:?\\p{Cntrl}]*\\.rpm")
                && name.getBytes(UTF_8).length <= MAX_NAME_BYTES;
    }

    /** Throws if the name could escape the target directory, or if the file has no usable checksum or URLs. */
    void check(String source) throws RpmFormatException {
        if (!isPlainName(name))
            throw new RpmFormatException(source, Syntax.quote(name) + " is not a plain name of a package file");
        if (digest().isEmpty()) throw new RpmFormatException(source, name + " has no checksum of a known type");
        if (!sources.path().isEmpty() && !Sources.isBelowRoot(sources.path()))
            throw new RpmFormatException(
                    source, "the path " + Syntax.quote(sources.path()) + " leads out of its repository");
        List<String> urls = sources.all();
        if (urls.isEmpty() || !urls.stream().allMatch(url -> Urls.isHttp(url) || Urls.isFile(url)))
            throw new RpmFormatException(source, name + " needs http, https or file URLs");
    }

    Optional<Checksum> digest() {
        int colon = checksum.indexOf(':');
        return Checksum.of(checksum.substring(0, Math.max(0, colon)), checksum.substring(colon + 1));
    }

    /**
     * Returns a copy with the credentials and settings of the best matching repository, or this file if none matches.
     * The best match is a repository whose URL is a prefix of the file's. Next is one with the file's repository id,
     * since its mirrors may be on any server, and last is one on the same server.
     */
    public PinnedFile withCredentials(List<RepositoryCredentials> credentials) {
        List<String> urls = sources.all();
        Predicate<RepositoryCredentials> containsUrl =
                candidate -> urls.stream().anyMatch(candidate::containsUrl);
        Predicate<RepositoryCredentials> sameId = candidate -> candidate.id().equals(repository);
        Predicate<RepositoryCredentials> sameServer = candidate -> urls.stream().anyMatch(candidate::sharesServerWith);
        Optional<RepositoryCredentials> best = Stream.of(containsUrl.and(sameId), containsUrl, sameId, sameServer)
                .flatMap(fit -> credentials.stream().filter(fit).limit(1))
                .findFirst();
        if (best.isEmpty()) return this;
        PackageOrigin configured = best.get().origin();
        // A lock file must not be able to replace the configured keys with its own.
        Optional<SigningKeys> keys =
                containsUrl.or(sameId).test(best.get()) ? configured.keys().or(origin::keys) : origin.keys();
        return withOrigin(new PackageOrigin(configured.mirrors(), configured.http(), keys));
    }

    public PinnedFile withOrigin(PackageOrigin other) {
        return new PinnedFile(nevra, repository, name, sources, size, checksum, arches, other);
    }

    public PinnedFile withSources(Sources other) {
        return new PinnedFile(nevra, repository, name, other, size, checksum, arches, origin);
    }

    public PinnedFile withArches(List<String> other) {
        return new PinnedFile(nevra, repository, name, sources, size, checksum, other, origin);
    }

    /** Returns the path of the file in a copy of its repository. */
    public String relativePath() {
        return sources.path().isEmpty() ? name : sources.path();
    }
}
