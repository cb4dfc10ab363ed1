package org.rpm4j.repo.internal.publish;

import java.io.IOException;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.codec.MetadataStream;
import org.rpm4j.repo.internal.fetch.LocalRoot;
import org.rpm4j.repo.internal.rpmmd.Repomd;
import org.rpm4j.repo.internal.rpmmd.Xml;

/**
 * The XML entries of the previous metadata, which are reused for unchanged packages, as with {@code createrepo_c
 * --update}.
 */
final class EarlierEntries {
    /** The checksum of each package file, keyed by its size, modification time and location. */
    private final Map<String, String> pkgIds = new HashMap<>();

    /** The entries of primary, keyed by location, and those of filelists and other, keyed by checksum. */
    private final List<Map<String, Spool.Piece>> pieces = List.of(new HashMap<>(), new HashMap<>(), new HashMap<>());

    void read(Repomd repomd, LocalRoot root, Spool spool, Limits limits) throws IOException {
        for (int list = 0; list < pieces.size(); list++) {
            Map<String, Spool.Piece> into = pieces.get(list);
            Optional<MetadataStream> opened = repomd.open(Publisher.LISTS.get(list), root, limits);
            if (opened.isEmpty()) return;
            try (MetadataStream in = opened.get()) {
                Xml.read(in, in.name, List.of("metadata", "filelists", "otherdata"), xml -> {
                    while (xml.child(1)) {
                        Map<String, String> seen = new HashMap<>();
                        Spool.Piece piece = spool.add(XmlText.of(out -> copy(xml, out, seen)));
                        String href = seen.get("location.href");
                        into.put(href != null ? href : seen.getOrDefault("package.pkgid", ""), piece);
                        if (href != null
                                && "sha256".equals(seen.get("checksum.type"))
                                && !seen.containsKey("location.base"))
                            pkgIds.put(
                                    seen.get("size.package") + " " + seen.get("time.file") + " " + href,
                                    seen.getOrDefault("checksum", ""));
                    }
                });
            }
        }
    }

    private static void copy(Xml from, XmlText to, Map<String, String> seen) throws IOException, XMLStreamException {
        String name = from.name();
        List<Object> attributes = new ArrayList<>();
        for (int i = 0; i < from.attributes(); i++) {
            attributes.addAll(List.of(from.attributeName(i), from.attributeValue(i)));
            if (from.depth() <= 3) seen.put(name + "." + from.attributeName(i), from.attributeValue(i));
        }
        String qualified = from.depth() > 3 && !name.equals("file") ? "rpm:" + name : name;
        if (name.matches(
                "package|format|provides|requires|conflicts|obsoletes|recommends|suggests|supplements|enhances")) {
            to.open(qualified, attributes.toArray());
            for (int parent = from.depth(); from.child(parent); ) copy(from, to, seen);
            to.close();
        } else {
            String text = from.rawText();
            if (name.equals("checksum")) seen.put(name, text);
            to.leaf(qualified, text, attributes.toArray());
        }
    }

    Optional<List<Spool.Piece>> of(String href, BasicFileAttributes file) {
        String pkgId = pkgIds.get(
                file.size() + " " + file.lastModifiedTime().toInstant().getEpochSecond() + " " + href);
        List<Spool.Piece> found = IntStream.range(0, pieces.size())
                .mapToObj(list -> pieces.get(list).get(list == 0 ? href : pkgId))
                .filter(Objects::nonNull)
                .toList();
        return pkgId != null && found.size() == pieces.size() ? Optional.of(found) : Optional.empty();
    }
}
