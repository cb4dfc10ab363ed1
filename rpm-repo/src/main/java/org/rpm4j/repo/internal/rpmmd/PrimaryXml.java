package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.repo.internal.model.PackageDraft;

/** Reads primary.xml. */
final class PrimaryXml {
    private static final Map<String, DependencyKind> KINDS = Arrays.stream(DependencyKind.values())
            .collect(Collectors.toMap(kind -> kind.name().toLowerCase(Locale.ROOT), kind -> kind));

    private final Xml xml;
    private final PackageCollector collector;

    private PrimaryXml(Xml xml, PackageCollector collector) {
        this.xml = xml;
        this.collector = collector;
    }

    static void read(InputStream in, String file, PackageCollector collector) throws IOException {
        Xml.read(in, file, List.of("metadata"), xml -> {
            PrimaryXml reader = new PrimaryXml(xml, collector);
            while (xml.child(1)) {
                if (xml.name().equals("package")) collector.add(reader.readPackage());
            }
        });
    }

    private PackageDraft readPackage() throws IOException, XMLStreamException {
        PackageDraft draft = new PackageDraft();
        while (xml.child(2)) {
            switch (xml.name()) {
                case "name" -> draft.name = xml.text();
                case "arch" -> draft.arch = xml.text();
                case "summary" -> draft.summary = xml.text();
                case "description" -> draft.description = xml.text();
                case "url" -> draft.url = xml.text();
                case "format" -> readFormat(draft);
                case "version" -> {
                    draft.epoch = PackageCollector.epoch(xml.attribute("epoch"));
                    draft.version = xml.attribute("ver");
                    draft.release = xml.attribute("rel");
                }
                case "checksum" -> {
                    draft.checksumType = xml.attribute("type");
                    draft.pkgId = xml.text();
                }
                case "time" -> draft.buildTime = PackageCollector.number(xml.attribute("build"));
                case "size" -> {
                    draft.size = PackageCollector.number(xml.attribute("package"));
                    draft.installedSize = PackageCollector.number(xml.attribute("installed"));
                    draft.archiveSize = PackageCollector.number(xml.attribute("archive"));
                }
                case "location" -> {
                    draft.base = xml.attribute("base");
                    draft.href = xml.attribute("href");
                }
                // libsolv also accepts the children of <format> directly below <package>.
                default -> readFormatChild(draft);
            }
        }
        if (draft.name.isEmpty() || draft.version.isEmpty())
            throw xml.error("a package has no " + (draft.name.isEmpty() ? "name" : "version"));
        if (draft.arch.isEmpty()) draft.arch = "noarch";
        return draft;
    }

    private void readFormat(PackageDraft draft) throws IOException, XMLStreamException {
        while (xml.child(3)) readFormatChild(draft);
    }

    private void readFormatChild(PackageDraft draft) throws IOException, XMLStreamException {
        switch (xml.name()) {
            case "file" -> draft.files.add(xml.text());
            case "license" -> draft.license = xml.text();
            case "vendor" -> draft.vendor = xml.text();
            case "sourcerpm" -> draft.sourceRpm = xml.text();
            default -> {
                DependencyKind kind = KINDS.get(xml.name());
                if (kind != null) readEntries(kind, draft);
            }
        }
    }

    private void readEntries(DependencyKind kind, PackageDraft draft) throws IOException, XMLStreamException {
        List<Dependency> list = draft.list(kind);
        for (int parent = xml.depth(); xml.child(parent); ) {
            if (xml.name().equals("entry")) readEntry(draft.name, list);
        }
    }

    /**
     * Parses one dependency entry in a single pass over its attributes, because entries make up most of the document.
     */
    private void readEntry(String owner, List<Dependency> list) {
        String name = "";
        String flags = "";
        String epoch = "";
        String version = "";
        String release = "";
        boolean prerequisite = false;
        for (int i = 0; i < xml.attributes(); i++) {
            String value = xml.attributeValue(i);
            switch (xml.attributeName(i)) {
                case "name" -> name = value;
                case "flags" -> flags = value;
                case "epoch" -> epoch = value;
                case "ver" -> version = value;
                case "rel" -> release = value;
                case "pre" -> prerequisite = value.equals("1") || value.equals("true");
                default -> {}
            }
        }
        if (!name.isEmpty())
            list.add(collector.dependency(
                    name.equals(owner) ? owner : name, flags, epoch, version, release, prerequisite));
    }
}
