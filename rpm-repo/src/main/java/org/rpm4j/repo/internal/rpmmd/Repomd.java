package org.rpm4j.repo.internal.rpmmd;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.repo.internal.fetch.RepositoryRoot;
import org.rpm4j.repo.internal.model.Document;

/** A parsed repomd.xml: the location and checksum of each type of metadata. */
public record Repomd(Map<String, Entry> entries) {
    static final String HREF = "repodata/repomd.xml";

    /** The repomd.xml data types that can supply each kind of metadata, the cheapest to read first. */
    private static final Map<String, List<String>> FORMS = Map.of(
            "primary",
            List.of("primary", "primary_zck", "primary_db"),
            "filelists",
            List.of("filelists", "filelists_zck", "filelists_db"),
            "other",
            List.of("other"),
            Document.ADVISORIES,
            List.of("updateinfo", "updateinfo_zck"),
            Document.MODULES,
            List.of("modules", "modules_zck"),
            Document.GROUPS,
            List.of("group_gz", "group_xz", "group", "group_zck"));

    /** A metadata file. As in librepo, its checksum is optional. */
    public record Entry(String href, Optional<Checksum> checksum) {}

    /** An open metadata file whose checksum, if it has one, is verified. The stream is not decompressed. */
    public record Found(String name, Optional<Checksum> checksum, InputStream stored) {}

    public static Repomd parse(byte[] bytes, String file) throws IOException {
        Map<String, Entry> entries = new LinkedHashMap<>();
        Xml.read(new ByteArrayInputStream(bytes), file, List.of("repomd"), xml -> {
            while (xml.child(1)) {
                if (!xml.name().equals("data")) continue;
                String type = xml.attribute("type");
                Entry entry = entry(xml, type);
                if (!entry.href().isEmpty()) entries.put(type, entry);
            }
        });
        return new Repomd(entries);
    }

    private static Entry entry(Xml xml, String type) throws IOException, XMLStreamException {
        String href = "";
        Optional<Checksum> checksum = Optional.empty();
        while (xml.child(2)) {
            if (xml.name().equals("location")) {
                String base = xml.attribute("base");
                href = RepositoryRoot.withoutLeadingSlashes(xml.attribute("href"));
                if (!href.isEmpty() && (Urls.isHttp(base) || Urls.isFile(base)))
                    href = RepositoryRoot.asDirectory(base) + href;
            } else if (xml.name().equals("checksum")) {
                checksum = Checksum.of(xml.attribute("type"), xml.text());
                if (checksum.isEmpty() && isRead(type))
                    throw xml.error("the " + type + " data has no checksum of a known type");
            }
        }
        return new Entry(href, checksum);
    }

    private static boolean isRead(String type) {
        return FORMS.values().stream().anyMatch(forms -> forms.contains(type));
    }

    /** Returns the entries for a kind of metadata, the preferred format first. */
    public List<Entry> listed(String kind) {
        return FORMS.getOrDefault(kind, List.of()).stream()
                .flatMap(form -> Stream.ofNullable(entries.get(form)))
                .toList();
    }

    /** Opens the first entry for a kind of metadata whose file exists. */
    public Optional<Found> find(String kind, RepositoryRoot root) throws IOException {
        for (Entry entry : listed(kind)) {
            Optional<InputStream> in = root.open(entry.href(), entry.checksum());
            if (in.isPresent()) return Optional.of(new Found(root.nameOf(entry.href()), entry.checksum(), in.get()));
        }
        return Optional.empty();
    }

    public Optional<MetadataStream> open(String kind, RepositoryRoot root, Limits limits) throws IOException {
        Optional<Found> found = find(kind, root);
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        MetadataStream.open(found.get().stored(), found.get().name(), limits));
    }

    /**
     * Throws if a file that rpm4j reads has no checksum, because a signature or metalink for repomd.xml would not cover
     * it.
     */
    void requireChecksums(String file) throws RpmFormatException {
        for (Map.Entry<String, Entry> entry : entries.entrySet()) {
            if (isRead(entry.getKey()) && entry.getValue().checksum().isEmpty())
                throw new RpmFormatException(
                        file, "the " + entry.getKey() + " data has no checksum, so it cannot be verified");
        }
    }
}
