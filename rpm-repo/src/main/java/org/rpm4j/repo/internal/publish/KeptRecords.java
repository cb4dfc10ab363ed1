package org.rpm4j.repo.internal.publish;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.repo.internal.rpmmd.Repomd;
import org.rpm4j.repo.internal.rpmmd.Xml;

/**
 * The parts of the previous repomd.xml that other tools added, such as productid, appstream and the tags. They are
 * carried over unchanged.
 */
final class KeptRecords {
    /** The types that describe the packages, and would be out of date. */
    private static final Pattern DERIVED =
            Pattern.compile("(primary|filelists|filelists[-_]ext|other)(_db|_zck)?|(group|modules|updateinfo)_zck");

    private static final Pattern DOCUMENTS = Pattern.compile("(group|modules|updateinfo)(_gz|_xz|_zst|_bz2)?");

    private final List<Element> kept = new ArrayList<>();

    private record Element(String name, Map<String, String> attributes, String text, List<Element> children) {
        static Element read(Xml xml, boolean leaf) throws IOException, XMLStreamException {
            String name = xml.name();
            Map<String, String> attributes = new LinkedHashMap<>();
            for (int i = 0; i < xml.attributes(); i++)
                attributes.put(xml.attributeName(i).replaceFirst("^base$", "xml:base"), xml.attributeValue(i));
            if (leaf) return new Element(name, attributes, xml.rawText(), List.of());
            List<Element> children = new ArrayList<>();
            while (xml.child(2)) children.add(read(xml, true));
            return new Element(name, attributes, "", children);
        }

        void write(XmlText xml) throws XMLStreamException {
            Object[] pairs = attributes.entrySet().stream()
                    .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                    .toArray();
            if (children.isEmpty()) {
                xml.leaf(name, text, pairs);
                return;
            }
            xml.open(name, pairs);
            for (Element child : children) child.write(xml);
            xml.close();
        }
    }

    /** Reads the previous index, and warns of each record that the new one will lack. */
    void read(byte[] index, Repomd repomd, Path directory, Consumer<String> warnings) throws IOException {
        Xml.read(new ByteArrayInputStream(index), directory.toString(), List.of("repomd"), xml -> {
            while (xml.child(1)) {
                if (xml.name().equals("tags")) {
                    kept.add(Element.read(xml, false));
                    continue;
                }
                String type = xml.attribute("type");
                Repomd.Entry entry = repomd.entries().get(type);
                if (!xml.name().equals("data")
                        || entry == null
                        || Publisher.LISTS.contains(type)
                        || DOCUMENTS.matcher(type).matches()) continue;
                if (DERIVED.matcher(type).matches())
                    warnings.accept(type
                            + " is no longer listed: rpm4j does not write it, and the old one could be out of date");
                else if (!Urls.isUrl(entry.href()) && !new File(directory.toFile(), entry.href()).isFile())
                    warnings.accept(type + " is no longer listed, because " + entry.href() + " is missing");
                else kept.add(Element.read(xml, false));
            }
        });
    }

    void write(XmlText xml) throws XMLStreamException {
        for (Element element : kept) element.write(xml);
    }
}
