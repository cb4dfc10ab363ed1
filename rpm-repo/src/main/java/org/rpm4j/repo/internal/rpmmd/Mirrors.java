package org.rpm4j.repo.internal.rpmmd;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Checksum;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.TextFiles;

/**
 * The mirrors of one repository, in the order in which they are tried.
 *
 * @param urls the base URLs
 * @param indexChecksums the accepted checksums of repomd.xml; empty to accept any
 */
public record Mirrors(List<URI> urls, List<Checksum> indexChecksums) {

    public static final int MAX_BYTES = 4 << 20;
    private static final int MAX_MIRRORS = 200;
    private static final List<String> WEAKEST_FIRST =
            List.of("MD5", "SHA-1", "SHA-224", "SHA-256", "SHA-384", "SHA-512");

    /** Parses a mirror list or a metalink. It may refer to local directories only if it is itself a local file. */
    public static Mirrors parse(
            byte[] bytes, String name, boolean metalink, boolean local, UnaryOperator<String> variables)
            throws IOException {
        List<String> lines = new ArrayList<>();
        List<Checksum> checksums = new ArrayList<>();
        if (metalink) {
            Xml.read(
                    new ByteArrayInputStream(bytes),
                    name,
                    List.of("metalink"),
                    xml -> readMetalink(xml, lines, checksums));
        } else {
            TextFiles.decode(bytes).lines().map(String::strip).forEach(lines::add);
        }
        List<URI> urls = lines.stream()
                .map(variables)
                .filter(line -> Urls.isHttp(line) || (local && (line.startsWith("/") || Urls.isFile(line))))
                .flatMap(Mirrors::parseUrl)
                .limit(MAX_MIRRORS)
                .toList();
        if (urls.isEmpty()) throw new RpmFormatException(name, "it names no http or https mirror");
        return new Mirrors(urls, checksums);
    }

    private static Stream<URI> parseUrl(String line) {
        try {
            URI uri = Urls.parse(line.startsWith("/") ? "file://" + line : line);
            return Urls.isFile(uri)
                    ? Stream.of(Urls.toPath(uri).toUri())
                    : Stream.of(uri).filter(Urls::isHttp);
        } catch (IllegalArgumentException malformed) {
            return Stream.empty();
        }
    }

    private static void readMetalink(Xml xml, List<String> urls, List<Checksum> checksums)
            throws IOException, XMLStreamException {
        while (xml.child(1)) {
            while (xml.child(2)) {
                if (xml.name().equals("file") && xml.attribute("name").equals("repomd.xml"))
                    readParts(xml, urls, checksums);
            }
        }
    }

    /** Collects the URLs and checksums from the metalink's entry for repomd.xml, including its alternates. */
    private static void readParts(Xml xml, List<String> urls, List<Checksum> checksums)
            throws IOException, XMLStreamException {
        for (int parent = xml.depth(); xml.child(parent); ) {
            switch (xml.name()) {
                case "alternates", "alternate", "resources" -> readParts(xml, urls, checksums);
                case "url" -> urls.add(xml.text().replaceFirst("repodata/repomd\\.xml(?=$|\\?)", ""));
                case "verification" -> checksums.add(strongest(xml));
                default -> {}
            }
        }
    }

    private static Checksum strongest(Xml xml) throws IOException, XMLStreamException {
        List<Checksum> found = new ArrayList<>();
        for (int parent = xml.depth(); xml.child(parent); )
            Checksum.of(xml.attribute("type"), xml.text()).ifPresent(found::add);
        return found.stream()
                .max(Comparator.comparingInt(sum -> WEAKEST_FIRST.indexOf(sum.algorithm())))
                .orElseThrow(() -> xml.error("it has no hash of a known type"));
    }
}
