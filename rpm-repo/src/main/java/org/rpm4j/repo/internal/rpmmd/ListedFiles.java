package org.rpm4j.repo.internal.rpmmd;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.codec.ReadAhead;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.index.IndexCache;
import org.rpm4j.repo.internal.model.FileLists;
import org.rpm4j.repo.internal.model.PackageData;
import org.rpm4j.repo.internal.model.ParseCache;
import org.rpm4j.repo.internal.sql.Sqlite;

/** The file lists that repomd.xml refers to, in XML or SQLite format. If it refers to none, a scan finds nothing. */
record ListedFiles(
        Repomd repomd,
        RepositoryRoot root,
        Limits limits,
        List<PackageData> packages,
        Optional<IndexCache> cache,
        String primaryKey)
        implements FileLists {
    @Override
    public void scan(@Nullable Set<String> wanted, BiConsumer<PackageData, String> found) throws IOException {
        if (repomd.listed("filelists").isEmpty()) return;
        Repomd.Found file = open();
        try (MetadataStream in = MetadataStream.open(file.stored(), file.name(), limits)) {
            if (wanted == null || cache.isEmpty() || file.checksum().isEmpty()) {
                scanStream(in, wanted, found);
            } else {
                cachedOwners(
                                cache.get()
                                        .forFile(primaryKey + " "
                                                + file.checksum().get().fileName()),
                                in,
                                wanted)
                        .forEach(owned -> found.accept(owned.getKey(), owned.getValue()));
            }
        }
    }

    /** Every run looks up the same paths, so the result of a scan is kept. */
    private List<Map.Entry<PackageData, String>> cachedOwners(ParseCache parsed, MetadataStream in, Set<String> wanted)
            throws IOException {
        Map<PackageData, Integer> positions = new HashMap<>();
        return parsed.get(
                String.join("\0", new TreeSet<>(wanted)),
                new ParseCache.Codec<>(
                        (owned, flat) -> flat.add(requireNonNull(positions.get(owned.getKey())), owned.getValue()),
                        flat -> Map.entry(packages.get(Integer.parseInt(flat.next())), flat.next())),
                () -> {
                    for (PackageData pkg : packages) positions.put(pkg, positions.size());
                    List<Map.Entry<PackageData, String>> owners = new ArrayList<>();
                    scanStream(in, wanted, (owner, path) -> owners.add(Map.entry(owner, path)));
                    return owners;
                });
    }

    @Override
    public void requireAvailable() throws IOException {
        if (!repomd.listed("filelists").isEmpty()) open().stored().close();
    }

    private Repomd.Found open() throws IOException {
        Optional<Repomd.Found> found;
        try {
            found = repomd.find("filelists", root);
        } catch (RpmLimitException e) {
            throw e;
        } catch (IOException e) {
            Failures.rethrowIfFatal(e);
            throw new FileLists.Absent(e);
        }
        return found.orElseThrow(() -> new FileLists.Absent(
                root.nameOf(repomd.listed("filelists").get(0).href())));
    }

    private void scanStream(MetadataStream in, @Nullable Set<String> wanted, BiConsumer<PackageData, String> found)
            throws IOException {
        Map<String, List<PackageData>> byId = packages.stream()
                .collect(Collectors.groupingBy(listed -> listed.pkgId().toLowerCase(Locale.ROOT)));
        BiConsumer<String, String> sink = (id, path) -> {
            if (wanted == null || wanted.contains(path))
                byId.getOrDefault(id.toLowerCase(Locale.ROOT), List.of()).forEach(owner -> found.accept(owner, path));
        };

        if (in.isSqlite()) {
            Sqlite.read(in, database -> readDatabase(database, sink));
        } else {
            try (InputStream ahead = ReadAhead.of(in, limits)) {
                Xml.read(ahead, in.name, List.of("filelists", "filelists-ext"), xml -> readXml(xml, sink));
            }
        }
    }

    private static void readXml(Xml xml, BiConsumer<String, String> sink) throws IOException, XMLStreamException {
        while (xml.child(1)) {
            String id = xml.attribute("pkgid");
            while (xml.child(2)) {
                if (xml.name().equals("file")) sink.accept(id, xml.text());
            }
        }
    }

    private static void readDatabase(Connection database, BiConsumer<String, String> sink)
            throws IOException, SQLException {
        Map<String, String> ids = new HashMap<>();
        Sqlite.forEach(database, "packages", row -> ids.put(row.apply("pkgKey"), row.apply("pkgId")));
        Sqlite.forEach(database, "filelist", row -> {
            for (String name : row.apply("filenames").split("/", -1))
                sink.accept(
                        ids.getOrDefault(row.apply("pkgKey"), ""),
                        RepositoryRoot.asDirectory(row.apply("dirname")) + name);
        });
    }
}
