package org.rpm4j.image;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.installed.internal.database.Database;
import org.rpm4j.installed.internal.database.NoDatabaseException;
import org.rpm4j.installed.internal.database.RecordHandler;
import org.rpm4j.installed.internal.files.DatabaseSearch;
import org.rpm4j.installed.internal.files.FileStatus;
import org.rpm4j.installed.internal.files.ImageFiles;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.PackageText;

/** The image that is built on, which may be none: its files, its rpm database and its configuration. */
final class BaseImage implements Closeable {
    private final @Nullable ImageFiles files;
    final List<InstalledRecord> records = new ArrayList<>();
    final Map<String, Object> configuration = new LinkedHashMap<>();

    /** The directory of the rpm database, or "" if there is none. */
    String databaseDirectory = "";

    private Database.Format format = Database.Format.SQLITE;

    private BaseImage(@Nullable ImageFiles files) {
        this.files = files;
    }

    static BaseImage open(ImageBuilder spec, Collection<String> warnings) throws IOException {
        Path path = spec.base;
        if (path == null) return new BaseImage(null);
        ImageFiles files = ImageFiles.open(path.toRealPath(), spec.basePlatform, spec.limits);
        BaseImage base = new BaseImage(files);
        try {
            base.configuration.putAll(ImageConfiguration.parse(files.configuration()
                    .orElseThrow(() -> new RpmFormatException(
                            path.toString(),
                            "a base must be an image, but this is an archive of a root file system"))));
            base.readDatabase(files, path.toString(), spec, warnings);
            return base;
        } catch (IOException | RuntimeException | Error e) {
            files.close();
            throw e;
        }
    }

    private void readDatabase(ImageFiles image, String name, ImageBuilder spec, Collection<String> warnings)
            throws IOException {
        List<String> found = new ArrayList<>();
        Database database;
        try {
            database = new DatabaseSearch(image, name).find(found);
        } catch (NoDatabaseException none) {
            warnings.add(Failures.describe(none) + "; its files count as belonging to no package");
            return;
        }
        warnings.addAll(found);
        if (database.format() == Database.Format.MANIFEST)
            throw new RpmFormatException(
                    name, "the base lists its packages only in a manifest, which does not say what files they have");
        format = database.format();
        String location = database.file().name();
        databaseDirectory = location.substring(location.lastIndexOf(":/") + 1, location.lastIndexOf('/'));
        List<RpmFormatException> errors = new ArrayList<>();
        database.scan(new RecordHandler() {
            @Override
            public void accept(long number, ByteBuffer header) throws IOException {
                records.add(
                        InstalledRecord.parse(number, PackageText.bytes(header), location + "#" + number, spec.limits));
            }

            @Override
            public void damaged(RpmFormatException error) {
                if (errors.isEmpty()) errors.add(error);
            }
        });
        if (!errors.isEmpty()) throw errors.get(0);
        records.sort(Comparator.comparingLong(InstalledRecord::number));
    }

    /** Throws unless the database can be written again in its own format. */
    void requireSqlite(String name) throws RpmFormatException {
        if (format != Database.Format.SQLITE)
            throw new RpmFormatException(
                    name,
                    "the base's rpm database is " + (format == Database.Format.NDB ? "NDB" : "Berkeley DB")
                            + ", and rpm4j writes only SQLite, which the base's own rpm may not read; to accept that, use ImageBuilder.replaceDatabase");
    }

    Optional<ImageFiles> files() {
        return Optional.ofNullable(files);
    }

    Optional<Node> node(String realPath) {
        ImageFiles image = files;
        if (image == null) return Optional.empty();
        return image.status(realPath)
                .map(status -> new Node(
                        status.mode(),
                        Long.toString(status.uid()),
                        Long.toString(status.gid()),
                        status.modified(),
                        status.linkTarget(),
                        status.size(),
                        () -> new ByteArrayInputStream(image.open(realPath).readAll()),
                        null));
    }

    Optional<String> linkAt(String realPath) {
        return node(realPath).filter(node -> node.is(FileStatus.LINK)).map(Node::link);
    }

    List<String> children(String directory) {
        return files == null
                ? List.of()
                : files.list(directory).stream()
                        .map(name -> directory + "/" + name)
                        .toList();
    }

    @Override
    public void close() throws IOException {
        if (files != null) files.close();
    }
}
