package org.rpm4j.repo.internal.publish;

import java.io.IOException;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.RpmFile;
import org.rpm4j.dependency.Dependency;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.internal.format.DependencyFlags;
import org.rpm4j.internal.format.PrimaryPaths;
import org.rpm4j.metadata.ChangelogEntry;
import org.rpm4j.metadata.FileInfo;
import org.rpm4j.metadata.FileType;
import org.rpm4j.version.Evr;

/** The entries of one package in primary.xml, filelists.xml and other.xml, as createrepo_c writes them. */
record PackageEntries(RpmFile rpm, String href, String pkgId, BasicFileAttributes attributes) {
    private static final int CHANGELOG_ENTRIES = 10;

    /** A file, decoded once for both lists. {@code type} is dir, ghost or "". */
    private record ListedFile(String path, String type) {
        static ListedFile of(FileInfo file) {
            return new ListedFile(
                    file.path(), file.type() == FileType.DIRECTORY ? "dir" : file.isGhost() ? "ghost" : "");
        }
    }

    List<byte[]> toXml() throws IOException {
        List<ListedFile> all = rpm.files().stream().map(ListedFile::of).toList();
        List<ListedFile> inPrimary =
                all.stream().filter(file -> PrimaryPaths.includes(file.path())).toList();
        return List.of(
                XmlText.of(xml -> primary(xml, inPrimary)),
                XmlText.of(xml -> filelists(xml, all)),
                XmlText.of(this::other));
    }

    private String arch() {
        return rpm.isSource() ? "src" : rpm.arch();
    }

    private void version(XmlText xml) throws XMLStreamException {
        xml.leaf(
                "version",
                "",
                "epoch",
                rpm.evr().epoch().orElse(0),
                "ver",
                rpm.evr().version(),
                "rel",
                rpm.evr().release().orElse(""));
    }

    private void primary(XmlText xml, List<ListedFile> files) throws XMLStreamException {
        xml.open("package", "type", "rpm");
        xml.leaf("name", rpm.name());
        xml.leaf("arch", arch());
        version(xml);
        xml.leaf("checksum", pkgId, "type", "sha256", "pkgid", "YES");
        xml.leaf("summary", rpm.summary().orElse(""));
        xml.leaf("description", rpm.description().orElse(""));
        xml.leaf("packager", rpm.packager().orElse(""));
        xml.leaf("url", rpm.url().orElse(""));
        xml.leaf(
                "time",
                "",
                "file",
                attributes.lastModifiedTime().toInstant().getEpochSecond(),
                "build",
                rpm.buildTime().map(Instant::getEpochSecond).orElse(0L));
        xml.leaf(
                "size",
                "",
                "package",
                attributes.size(),
                "installed",
                rpm.installedSize().orElse(0),
                "archive",
                rpm.archiveSize().orElse(0));
        xml.leaf("location", "", "href", href);
        xml.open("format");
        xml.leaf("rpm:license", rpm.license().orElse(""));
        xml.leaf("rpm:vendor", rpm.vendor().orElse(""));
        xml.leaf("rpm:group", rpm.group().orElse(""));
        xml.leaf("rpm:buildhost", rpm.buildHost().orElse(""));
        xml.leaf("rpm:sourcerpm", rpm.sourceRpm().orElse(""));
        xml.leaf("rpm:header-range", "", "start", rpm.header().offset(), "end", rpm.payloadOffset());
        for (DependencyKind kind : DependencyKind.values())
            dependencies(
                    xml,
                    kind,
                    kind == DependencyKind.REQUIRES
                            ? ListedDependencies.requirements(
                                    rpm, files.stream().map(ListedFile::path).toList())
                            : rpm.dependencies(kind));
        files(xml, files);
        xml.close();
        xml.close();
    }

    private static void dependencies(XmlText xml, DependencyKind kind, List<Dependency> list)
            throws XMLStreamException {
        if (list.isEmpty()) return;
        xml.open("rpm:" + kind.name().toLowerCase(Locale.ROOT));
        for (Dependency dependency : list) {
            List<Object> fields = new ArrayList<>(List.of("name", dependency.name()));
            Optional<Evr> evr = dependency.evr();
            if (evr.isPresent()) {
                fields.addAll(List.of(
                        "flags",
                        comparison(dependency),
                        "epoch",
                        evr.get().epoch().orElse(0),
                        "ver",
                        evr.get().version()));
                evr.get().release().ifPresent(release -> fields.addAll(List.of("rel", release)));
            }
            if (kind == DependencyKind.REQUIRES && ListedDependencies.isPre(dependency))
                fields.addAll(List.of("pre", "1"));
            xml.leaf("rpm:entry", "", fields.toArray());
        }
        xml.close();
    }

    private static String comparison(Dependency dependency) {
        return switch (dependency.flags() & DependencyFlags.RANGE) {
            case DependencyFlags.LESS -> "LT";
            case DependencyFlags.GREATER -> "GT";
            case DependencyFlags.LESS | DependencyFlags.EQUAL -> "LE";
            case DependencyFlags.GREATER | DependencyFlags.EQUAL -> "GE";
            default -> "EQ";
        };
    }

    private static void files(XmlText xml, List<ListedFile> files) throws XMLStreamException {
        for (ListedFile file : files) {
            if (file.type().isEmpty()) xml.leaf("file", file.path());
            else xml.leaf("file", file.path(), "type", file.type());
        }
    }

    private void filelists(XmlText xml, List<ListedFile> files) throws XMLStreamException {
        xml.open("package", "pkgid", pkgId, "name", rpm.name(), "arch", arch());
        version(xml);
        files(xml, files);
        xml.close();
    }

    /** Writes the newest changelog entries, oldest first. Entries with the same date are spaced one second apart. */
    private void other(XmlText xml) throws XMLStreamException {
        xml.open("package", "pkgid", pkgId, "name", rpm.name(), "arch", arch());
        version(xml);
        List<ChangelogEntry> log = rpm.changelog();
        for (int i = Math.min(log.size(), CHANGELOG_ENTRIES) - 1, repeats = 0; i >= 0; i--) {
            ChangelogEntry entry = log.get(i);
            xml.leaf(
                    "changelog",
                    entry.text(),
                    "author",
                    entry.author().replaceFirst(" +$", ""),
                    "date",
                    entry.time().getEpochSecond() + repeats);
            repeats = i > 0 && log.get(i - 1).time().equals(entry.time()) ? repeats + 1 : 0;
        }
        xml.close();
    }
}
