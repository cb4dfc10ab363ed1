package org.rpm4j.verify;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.openpgp.PGPSignature;

/**
 * Tells a key file from a file that only quotes a key. Anyone can put a key into a package's description, and from
 * there it gets into metadata, spec files and web pages, so trusting those would let a package vouch for itself.
 */
final class KeyFileFilter {
    private static final Pattern PACKAGE_NAME = Pattern.compile("(?i).*\\.[ds]?rpm(\\.part)?", Pattern.DOTALL);
    private static final Pattern DOCUMENT_NAME = Pattern.compile(
            "(?i).*\\.(spec|xml|html?|json|ya?ml|csv|repo|patch|diff|log|lock|changes|sig)", Pattern.DOTALL);

    /** The kinds of text that are not key files, each known by a line outside the armour. */
    private static final List<Map.Entry<String, Pattern>> DOCUMENTS = List.of(
            kind("XML or HTML", "\\A\\s*+<(\\?xml|!|[\\w:-]++[\\s/>])|</[\\w:-]++>"),
            kind("JSON or a configuration file", "\\A\\s*+(\\{|\\[\\s*+[{\"\\[])|^(baseurl|metalink|mirrorlist)\\h*+="),
            kind("YAML", "^document\\h*+:|:\\h++[|>][+-]?$"),
            kind("a spec file", "^\\h*+%(description|package|prep|build|install|files|changelog|global|define)\\b"),
            // rpm -qi gpg-pubkey is the usual way to export an imported key.
            kind("a package's description", "^Name\\h*+:\\h*+(?!gpg-pubkey$)(?s:.){0,200}?^Version\\h*+:"),
            kind("a script or a patch", "\\A#!|^@@ -\\d"));

    private KeyFileFilter() {}

    private static Map.Entry<String, Pattern> kind(String name, String sign) {
        return Map.entry(name, Pattern.compile(sign, Pattern.MULTILINE));
    }

    /**
     * Returns why a file in a directory is skipped unread. Whoever can upload a package or publish metadata chooses all
     * the bytes of such a file.
     */
    static Optional<String> objectionToName(Path file) {
        String name = String.valueOf(file.getFileName());
        if (PACKAGE_NAME.matcher(name).matches()) return Optional.of("a package is not a key file");
        return DOCUMENT_NAME.matcher(name).matches() || name.startsWith("repomd.xml.asc")
                ? Optional.of("its name is not that of a key file")
                : Optional.empty();
    }

    /** Returns why the content is not that of a key file, whatever keys it holds. */
    static Optional<String> objectionToContent(byte[] bytes, Packets.Content content) {
        if (bytes.length >= 4 && ByteBuffer.wrap(bytes).getInt() == 0xedabeedb)
            return Optional.of("a package is not a key file");
        if (content.blocks().stream().flatMap(List::stream).anyMatch(KeyFileFilter::signsData))
            return Optional.of("it is a signature, not a key file");
        return DOCUMENTS.stream()
                .filter(kind -> kind.getValue().matcher(content.textAround()).find())
                .findFirst()
                .map(kind -> "it is " + kind.getKey() + ", not a key file");
    }

    private static boolean signsData(Packets.Raw packet) {
        int type = packet.tag == PacketTags.SIGNATURE ? ParsedSignature.typeOf(packet) : -1;
        return type == PGPSignature.BINARY_DOCUMENT || type == PGPSignature.CANONICAL_TEXT_DOCUMENT;
    }
}
