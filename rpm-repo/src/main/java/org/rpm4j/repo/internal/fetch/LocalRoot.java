package org.rpm4j.repo.internal.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;

/**
 * A repository in a local directory. Locations that escape the directory, by path or by symbolic link, are rejected.
 */
public final class LocalRoot implements RepositoryRoot {
    private final Path root;
    private final String prefix;

    public LocalRoot(Path root) {
        this.root = root;
        this.prefix = root.toString().isEmpty() ? "" : RepositoryRoot.asDirectory(root.toString());
    }

    @Override
    public String nameOf(String href) {
        return prefix + href;
    }

    @Override
    public Optional<byte[]> readSmall(String href) throws IOException {
        Optional<Path> file = find(href);
        return file.isEmpty() ? Optional.empty() : Optional.of(TextFiles.readAtMost(file.get(), MAX_SMALL));
    }

    @Override
    public Optional<InputStream> open(String href, Optional<Checksum> checksum) throws IOException {
        Optional<Path> file = find(href);
        return file.isEmpty()
                ? Optional.empty()
                : Optional.of(Checksum.openChecked(file.get(), nameOf(href), checksum));
    }

    private Optional<Path> find(String location) throws IOException {
        String href = relative(location);
        if (!staysInside(href))
            throw new RpmFormatException(
                    toString(), "the location " + Syntax.quote(href) + " leads out of the repository");
        Path file;
        try {
            file = root.resolve(href);
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
        if (!Files.isRegularFile(file)) return Optional.empty();
        if (file.toRealPath().startsWith(root.toRealPath())) return Optional.of(file);
        Path link = file;
        for (Path above = file; above != null && !above.equals(root); above = above.getParent()) {
            if (Files.isSymbolicLink(above)) link = above;
        }
        throw new RpmFormatException(
                toString(), "the link " + link + " leads out of the repository, to " + link.toRealPath());
    }

    /**
     * Converts a {@code file:} URL inside the repository to a relative path. Any other location is returned unchanged.
     */
    private String relative(String location) {
        if (!Urls.isFile(location)) return location;
        try {
            Path top = root.toAbsolutePath().normalize();
            Path file = Urls.toPath(Urls.parse(location)).normalize();
            return file.startsWith(top) ? top.relativize(file).toString().replace('\\', '/') : location;
        } catch (IllegalArgumentException malformed) {
            return location;
        }
    }

    @Override
    public Optional<String> packageBase(String declaredBase, String href) {
        if (Urls.isHttp(href)) return Optional.of("");
        if (Urls.isHttp(declaredBase)) return Optional.of(RepositoryRoot.asDirectory(declaredBase));
        String directory = Urls.isFile(declaredBase) ? relative(declaredBase) : "";
        if (!staysInside(href) || !staysInside(directory)) return Optional.empty();
        return Optional.of(directory.isEmpty() ? prefix : prefix + directory + "/");
    }

    private static boolean staysInside(String href) {
        int colon = href.indexOf(':');
        boolean absolute = href.startsWith("/")
                || href.contains("\\")
                || colon == 1
                || (colon > 0 && href.startsWith("/", colon + 1));
        return !absolute && !(href.contains("..") && ("/" + href + "/").contains("/../"));
    }

    @Override
    public String toString() {
        return prefix.isEmpty() ? "." : root.toString();
    }

    /**
     * Returns whether a file is known to be absent. It returns false on an error, which opening the file will report.
     */
    public boolean lacks(String href) {
        try {
            return find(href).isEmpty();
        } catch (IOException reportedWhenOpened) {
            return false;
        }
    }
}
