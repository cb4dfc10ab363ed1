package org.rpm4j.repo.internal.rpmmd;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.input.Limits;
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

    public record Entry(String href, Checksum checksum) {}

    /** An open metadata file with a verified checksum. The stream is not decompressed. */
    public record Found(String name, Checksum checksum, InputStream stored) {}

    public static Repomd parse(byte[] bytes, String file) throws IOException {
        Map<String, Entry> entries = new HashMap<>();
        Xml.read(new ByteArrayInputStream(bytes), file, List.of("repomd"), xml -> {
            while (xml.child(1)) {
                String type = xml.name().equals("data") ? xml.attribute("type") : "";
                if (FORMS.values().stream().anyMatch(forms -> forms.contains(type)))
                    entries.put(type, entry(xml, type));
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
                href = xml.attribute("href");
                if (!href.isEmpty() && (Urls.isHttp(base) || Urls.isFile(base)))
                    href = RepositoryRoot.asDirectory(base) + href;
            } else if (xml.name().equals("checksum")) {
                checksum = Checksum.of(xml.attribute("type"), xml.text());
            }
        }
        if (href.isEmpty()) throw xml.error("the " + type + " data has no location");
        return new Entry(
                href, checksum.orElseThrow(() -> xml.error("the " + type + " data has no checksum of a known type")));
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
            Optional<InputStream> in = root.open(entry.href(), Optional.of(entry.checksum()));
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
}
