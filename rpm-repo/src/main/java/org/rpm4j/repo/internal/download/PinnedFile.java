package org.rpm4j.repo.internal.download;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.PackageOrigin;
import org.rpm4j.repo.internal.rpmmd.Mirrors;

/**
 * One package file: where it is, and what it must be.
 *
 * @param urls http, https and file addresses, without secrets
 * @param size negative if it is not known
 * @param checksum as in {@code sha256:3e89...}
 */
public record PinnedFile(
        String nevra,
        String repository,
        String name,
        List<String> urls,
        long size,
        String checksum,
        PackageOrigin origin) {
    private static final int MAX_NAME_BYTES = 240;

    public static PinnedFile of(PackageData member) throws IOException {
        String location = member.location();
        if (location.isEmpty())
            throw new RpmFormatException(member.toString(), "the repository does not say where its file is");
        boolean remote = Urls.isHttp(location);
        Set<String> urls = new LinkedHashSet<>(List.of(
                remote
                        ? Urls.redacted(Urls.parse(location))
                        : Path.of(location).toAbsolutePath().normalize().toUri().toString()));
        List<URI> mirrors = member.origin().mirrors();
        if (!mirrors.isEmpty() && (!remote || member.base().equals(Urls.redacted(mirrors.get(0)))))
            mirrors.stream()
                    .filter(Urls::isHttp)
                    .limit(Mirrors.SPARE + 1)
                    .forEach(mirror -> urls.add(Urls.redacted(mirror) + Urls.escapePath(member.href())));
        String checksum = member.checksum();
        if (checksum.isEmpty() && !remote) {
            try (InputStream in = Files.newInputStream(Path.of(location))) {
                checksum = "sha256:" + Hashes.hex(Hashes.start("SHA-256"), in);
            }
        }
        String name =
                member.href().replace(remote ? '/' : File.separatorChar, '/').replaceFirst(".*/", "");
        PinnedFile file = new PinnedFile(
                member.toString(),
                member.repository(),
                isPlainName(name) ? name : member.nevra().fileName(),
                List.copyOf(urls),
                // Some tools write 0 for a size that they do not know.
                member.size() == 0 ? -1 : member.size(),
                checksum,
                member.origin());
        file.check(member.toString());
        return file;
    }

    private static boolean isPlainName(String name) {
        return name.matches("[^./\\\\:?\\p{Cntrl}][^/\\\\:?\\p{Cntrl}]*\\.rpm")
                && name.getBytes(UTF_8).length <= MAX_NAME_BYTES;
    }

    /** Refuses a name that could lead out of a folder, and a file that could not be checked. */
    void check(String source) throws RpmFormatException {
        if (!isPlainName(name))
            throw new RpmFormatException(source, Syntax.quote(name) + " is not a plain name of a package file");
        if (digest().isEmpty()) throw new RpmFormatException(source, name + " has no checksum of a known type");
        if (urls.isEmpty() || !urls.stream().allMatch(url -> Urls.isHttp(url) || Urls.isFile(url)))
            throw new RpmFormatException(source, name + " needs http, https or file addresses");
    }

    Optional<Checksum> digest() {
        int colon = checksum.indexOf(':');
        return Checksum.of(checksum.substring(0, Math.max(0, colon)), checksum.substring(colon + 1));
    }

    /**
     * Returns the file with the secrets and settings of the repository that fits it best, if any does. One that holds
     * the file comes first, then one with its repository's id, whose mirrors may be anywhere, then one on its server.
     */
    public PinnedFile withAccess(List<RepositoryCredentials> lenders) {
        Predicate<RepositoryCredentials> holds = lender -> urls.stream().anyMatch(lender::holds);
        Predicate<RepositoryCredentials> named = lender -> lender.id().equals(repository);
        Predicate<RepositoryCredentials> near = lender -> urls.stream().anyMatch(lender::sharesServerWith);
        Optional<RepositoryCredentials> best = Stream.of(holds.and(named), holds, named, near)
                .flatMap(fit -> lenders.stream().filter(fit).limit(1))
                .findFirst();
        if (best.isEmpty()) return this;
        PackageOrigin lent = best.get().origin();
        // A lock file must not vouch for its packages with keys of its own where the configuration names some.
        Optional<List<URI>> keys =
                holds.or(named).test(best.get()) ? lent.keys().or(origin::keys) : origin.keys();
        return withOrigin(new PackageOrigin(lent.mirrors(), lent.http(), keys));
    }

    public PinnedFile withOrigin(PackageOrigin other) {
        return new PinnedFile(nevra, repository, name, urls, size, checksum, other);
    }
}
