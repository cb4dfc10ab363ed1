package org.rpm4j.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.openpgp.PGPSignature;
import org.rpm4j.internal.text.TextFiles;

/**
 * Distinguishes key files from files that merely contain a key. Anyone can put a key into a package's description, from
 * where it reaches metadata, spec files and web pages. Trusting those files would let a package supply the key that
 * verifies it.
 *
 * <p>A file that contains only keys is a key file. One that also contains other text must be named like a key file,
 * because no list of other formats could be complete.
 */
final class KeyFileFilter {
    private static final int RPM_MAGIC = 0xedabeedb;
    private static final String PACKAGE = "a package is not a key file";
    private static final Pattern PACKAGE_NAME = Pattern.compile("(?is).*\\.[ds]?rpm(\\.part)?");
    private static final Pattern METADATA_NAME =
            Pattern.compile("(?is).*\\.(spec|xml|json|ya?ml|sig)|repomd\\.xml\\.asc");
    private static final Pattern EXTENSION = Pattern.compile("\\.\\p{Alpha}+$");
    private static final Pattern KEY_NAME =
            Pattern.compile("(?i)\\.(asc|gpg|pgp|key|pub|pubkey|cert|txt)$|^RPM-GPG-KEY");
    private static final Pattern SERVER_SCRIPT = Pattern.compile("(?i)\\.(php|cgi|aspx?|jsp)$");
    private static final Pattern KEY_WORD = Pattern.compile("(?i)key|gpg|pgp");

    /** The formats that are rejected whatever the file name, each recognised by a line outside the ASCII armour. */
    private static final List<Map.Entry<String, Pattern>> DOCUMENTS = List.of(
            kind("XML or HTML", "\\A\\s*+<(\\?xml|!|[\\w:-]++[\\s/>])|</[\\w:-]++>"),
            kind(
                    "JSON or a configuration file",
                    "\\A\\s*+(\\{|\\[\\s*+[{\"\\[])|^(baseurl|metalink|mirrorlist)\\h*+=|(\"\"\"|''')$"),
            kind("YAML", "^document\\h*+:|(:|^-)\\h++[|>][+-]?(\\h++#.*+)?$"),
            kind("a spec file", "(?i)^%(description|package|prep|build|install|files|changelog|global|define)\\b"),
            // rpm -qi gpg-pubkey is the usual way to export an imported key, which has no architecture.
            kind("package metadata", "^Architecture\\h*+:\\h*+(?!\\(none\\))|^=Pkg:"),
            kind("a script or a patch", "\\A#!|^@@ -\\d|\\h<<-?\\h*+['\"]?\\w"));

    private KeyFileFilter() {}

    private static Map.Entry<String, Pattern> kind(String name, String sign) {
        return Map.entry(name, Pattern.compile(sign, Pattern.MULTILINE));
    }

    /**
     * Returns why a file in a key directory is skipped without being read, or empty if its name is acceptable. Anyone
     * who can upload a package or publish metadata controls the whole content of such a file.
     */
    static Optional<String> rejectionByName(Path file) {
        String name = String.valueOf(file.getFileName());
        if (PACKAGE_NAME.matcher(name).matches()) return Optional.of(PACKAGE);
        return METADATA_NAME.matcher(name).matches()
                ? Optional.of("its name is not that of a key file")
                : Optional.empty();
    }

    /**
     * Returns why a file is not a key file even if it contains keys, or empty if it is acceptable.
     *
     * @param location the file's path or URL
     * @param named whether the caller specified this file itself rather than its directory
     */
    static Optional<String> rejectionByContent(String location, boolean named, byte[] bytes, Packets.Content content) {
        if (bytes.length >= 4 && ByteBuffer.wrap(bytes).getInt() == RPM_MAGIC) return Optional.of(PACKAGE);
        if (content.blocks().stream().flatMap(List::stream).anyMatch(KeyFileFilter::signsData))
            return Optional.of("it is a signature, not a key file");
        for (Map.Entry<String, Pattern> kind : DOCUMENTS) {
            if (kind.getValue().matcher(content.textAround()).find())
                return Optional.of("it is " + kind.getKey() + ", not a key file");
        }
        if (content.blocks().isEmpty() || content.textAround().isBlank() || allowsSurroundingText(location, named))
            return Optional.empty();
        return Optional.of(
                "it has other text around its keys, and is not named like a key file (*.asc or RPM-GPG-KEY-*)");
    }

    /** Describes a file in which no key or revocation was found, for an error message. */
    static String describeFileWithoutKeys(byte[] bytes) {
        String text = TextFiles.decode(bytes);
        if (new String(bytes, ISO_8859_1).startsWith("KBXf", 8))
            return "it is a GnuPG keybox; export its keys and revocations with gpg --export";
        if (!Packets.isText(text)) return "it is binary, and does not start with an OpenPGP key packet";
        if (text.contains("\n:-----BEGIN PGP "))
            return "it is gpg's pre-generated revocation certificate, which counts only once the colon before its armour is removed";
        return "it has neither OpenPGP key packets nor an armoured key block";
    }

    private static boolean allowsSurroundingText(String location, boolean named) {
        String name = location.substring(Math.max(location.lastIndexOf('/'), location.lastIndexOf('\\')) + 1);
        if (KEY_NAME.matcher(name).find()
                || (named && SERVER_SCRIPT.matcher(name).find())) return true;
        return !EXTENSION.matcher(name).find()
                && (named || KEY_WORD.matcher(name).find());
    }

    private static boolean signsData(Packets.Raw packet) {
        int type = packet.tag == PacketTags.SIGNATURE ? ParsedSignature.typeOf(packet) : -1;
        return type == PGPSignature.BINARY_DOCUMENT || type == PGPSignature.CANONICAL_TEXT_DOCUMENT;
    }
}
