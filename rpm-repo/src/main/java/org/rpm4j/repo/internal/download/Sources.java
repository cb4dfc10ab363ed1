package org.rpm4j.repo.internal.download;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.repo.internal.model.PackageData;

/**
 * Where a package file can be fetched. All URLs are http, https or file URLs without credentials.
 *
 * @param urls the URLs of the file itself, which are tried first
 * @param mirrors the base URLs of its repository, each ending with a slash
 * @param path the file's path below each mirror, or "" if it is not known
 * @param publicUrl the URL to write into a lock file in place of all others, or ""
 */
public record Sources(List<String> urls, List<String> mirrors, String path, String publicUrl) {
    private static final int MAX_GUESSED_DEPTH = 4;

    static Sources of(PackageData pkg, String publicUrl) {
        String location = pkg.location();
        boolean remote = Urls.isHttp(location);
        String url = remote
                ? Urls.redacted(Urls.parse(location))
                : Path.of(location).toAbsolutePath().normalize().toUri().toString();
        List<URI> mirrors = pkg.origin().mirrors();
        boolean onMirrors = !mirrors.isEmpty() && (!remote || pkg.base().equals(Urls.redacted(mirrors.get(0))));
        return new Sources(
                List.of(url),
                onMirrors
                        ? mirrors.stream()
                                .filter(Urls::isHttp)
                                .map(Urls::redacted)
                                .toList()
                        : List.of(),
                !pkg.base().isEmpty() && isBelowRoot(pkg.href()) ? pkg.href() : "",
                publicUrl);
    }

    /** Returns whether a relative path cannot lead out of the directory that it is resolved against. */
    public static boolean isBelowRoot(String path) {
        return Stream.of(path.split("/", -1))
                .noneMatch(part -> part.isEmpty() || part.equals("..") || part.matches("(?s).*[\\\\:\\p{Cntrl}].*"));
    }

    /** Returns every URL of the file, in order of preference. */
    public List<String> all() {
        return Stream.concat(
                        urls.stream(),
                        mirrors.stream().filter(any -> !path.isEmpty()).map(mirror -> mirror + Urls.escapePath(path)))
                .distinct()
                .toList();
    }

    /** Returns the mirror that one of the file's URLs belongs to. */
    String mirrorOf(String url) {
        String suffix = Urls.escapePath(path);
        return url.substring(
                0, !path.isEmpty() && url.endsWith(suffix) ? url.length() - suffix.length() : url.lastIndexOf('/') + 1);
    }

    Sources forLock() {
        return publicUrl.isEmpty() ? this : new Sources(List.of(publicUrl), List.of(), path, "");
    }

    /**
     * Returns a copy whose only sources are below the given base URL. If the path is not known, each likely tail of the
     * file's URL is one.
     */
    public Sources onMirror(URI base) {
        String directory = Urls.redacted(Urls.asDirectory(base));
        List<String> segments = List.of(
                Urls.parse(urls.isEmpty() ? "" : urls.get(0)).getRawPath().split("/", -1));
        Stream<String> tails = !path.isEmpty()
                ? Stream.of(Urls.escapePath(path))
                : IntStream.range(1, Math.min(segments.size(), MAX_GUESSED_DEPTH + 1))
                        .mapToObj(
                                depth -> String.join("/", segments.subList(segments.size() - depth, segments.size())));
        return new Sources(tails.map(tail -> directory + tail).toList(), List.of(), path, "");
    }

    /** Returns whether the metadata puts the file elsewhere than below its repository, with xml:base or "..". */
    public boolean isOutsideRepository() {
        return path.isEmpty() || (mirrors.isEmpty() && urls.stream().anyMatch(Urls::isHttp));
    }
}
