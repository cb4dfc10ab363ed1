package org.rpm4j.repo.internal.rpmmd;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.dependency.DependencyKind;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.repo.internal.model.PackageDraft;

/**
 * Parses the {@code _builddepinfo} of the Open Build Service. Each of its packages becomes a source package, and each
 * subpackage a binary package. The format has no versions, so every version is 0-0.
 */
final class BuildDepInfo {

    private BuildDepInfo() {}

    static void read(InputStream in, String file, PackageCollector collector) throws IOException {
        Xml.read(in, file, List.of("builddepinfo"), xml -> {
            while (xml.child(1)) {
                if (xml.name().equals("package")) readPackage(xml, collector);
            }
        });
        if (collector.isEmpty())
            throw new RpmFormatException(file, "it lists no package; has the project been scheduled yet?");
    }

    private static void readPackage(Xml xml, PackageCollector collector) throws IOException, XMLStreamException {
        PackageDraft source = draft(xml.attribute("name"), "src", xml);
        while (xml.child(2)) {
            if (xml.name().equals("pkgdep"))
                source.list(DependencyKind.REQUIRES)
                        .add(collector.dependency(named(xml.text(), xml), "", "", "", "", false));
            // Flavours and local links that build the same spec have the same source.
            if (xml.name().equals("source")) source.sourceRpm = xml.text() + "-0-0.src.rpm";
            if (!xml.name().equals("subpkg")) continue;
            PackageDraft binary = draft(xml.text(), "noarch", xml);
            binary.sourceRpm = source.nevra().fileName();
            collector.add(binary);
        }
        collector.add(source);
    }

    private static PackageDraft draft(String name, String arch, Xml xml) throws RpmFormatException {
        PackageDraft draft = new PackageDraft();
        draft.name = named(name, xml);
        draft.arch = arch;
        draft.version = draft.release = "0";
        return draft;
    }

    private static String named(String name, Xml xml) throws RpmFormatException {
        if (name.isEmpty()) throw xml.error("a package has no name");
        return name;
    }
}
