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
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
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

    /** The checksum of each listed package, keyed by location. */
    private final Map<String, String> listed = new HashMap<>();

    /** Why the entries are not those of the whole repository, or "". */
    private String gap = "";

    void read(Repomd repomd, LocalRoot root, Spool spool, Limits limits) throws IOException {
        for (int list = 0; list < pieces.size(); list++) {
            Map<String, Spool.Piece> into = pieces.get(list);
            Optional<MetadataStream> opened = repomd.open(Publisher.LISTS.get(list), root, limits);
            if (opened.isEmpty()) {
                gap = "it has no readable " + Publisher.LISTS.get(list);
                return;
            }
            try (MetadataStream in = opened.get()) {
                Xml.read(in, in.name, List.of("metadata", "filelists", "otherdata"), xml -> {
                    while (xml.child(1)) {
                        Map<String, String> seen = new HashMap<>();
                        Spool.Piece piece = spool.add(XmlText.of(out -> copy(xml, out, seen)));
                        String href = seen.get("location.href");
                        if (href != null
                                && listed.put(
                                                href,
                                                seen.getOrDefault("checksum", "")
                                                        .strip())
                                        != null) gap = "it lists " + href + " twice";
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
            attributes.addAll(List.of(
                    from.attributeName(i).equals("base") ? "xml:base" : from.attributeName(i), from.attributeValue(i)));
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
        List<Spool.Piece> found = piecesOf(href, pkgId);
        return pkgId != null && found.size() == pieces.size() ? Optional.of(found) : Optional.empty();
    }

    /** Returns the entries of every listed package by location, and throws if any would be lost. */
    Map<String, List<Spool.Piece>> all(String name) throws RpmFormatException {
        Map<String, List<Spool.Piece>> all = new HashMap<>();
        listed.forEach((href, pkgId) -> {
            all.put(href, piecesOf(href, pkgId));
            if (gap.isEmpty() && piecesOf(href, pkgId).size() < pieces.size())
                gap = "some entries of " + href + " are missing";
        });
        if (!gap.isEmpty()) throw new RpmFormatException(name, "the metadata cannot be edited, because " + gap);
        return all;
    }

    /** Makes every file count as changed. */
    void forgetFiles() {
        pkgIds.clear();
    }

    private List<Spool.Piece> piecesOf(String href, @Nullable String pkgId) {
        return IntStream.range(0, pieces.size())
                .mapToObj(list -> pieces.get(list).get(list == 0 ? href : pkgId))
                .filter(Objects::nonNull)
                .toList();
    }
}
