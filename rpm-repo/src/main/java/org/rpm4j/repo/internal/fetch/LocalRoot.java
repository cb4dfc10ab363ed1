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

/** A repository in a folder. No address leads out of it, by name or by link. */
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

    /** Returns a {@code file:} address inside the repository as a relative path, and anything else as it is. */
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
        String folder = Urls.isFile(declaredBase) ? relative(declaredBase) : "";
        if (!staysInside(href) || !staysInside(folder)) return Optional.empty();
        return Optional.of(folder.isEmpty() ? prefix : prefix + folder + "/");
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

    /** Returns whether a file is surely not there. */
    public boolean lacks(String href) {
        try {
            return find(href).isEmpty();
        } catch (IOException reportedWhenOpened) {
            return false;
        }
    }
}
