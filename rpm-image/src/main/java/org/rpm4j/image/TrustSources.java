package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;

/** Reads the CA certificates that p11-kit would, with the purposes for which each is trusted. */
final class TrustSources {
    static final List<String> DIRECTORIES = List.of("/usr/share/pki/ca-trust-source", "/etc/pki/ca-trust/source");
    private static final String OBJECT = "[p11-kit-object-v1]";
    private static final String EXTENDED_KEY_USAGE = "2.5.29.37";
    private static final String REJECTED_USAGE = "1.3.6.1.4.1.3319.6.10.1";
    private static final Pattern PEM = Pattern.compile("-----BEGIN ([A-Z0-9 ]++)-----([A-Za-z0-9+/=\\s]++)-----END");

    /** The DER form of the OID 1.3.6.1.5.5.7.3, whose next number is the purpose, as Latin-1. */
    private static final String PURPOSE = "\006\010+\006\001\005\005\007\003";

    private static final String ANY_PURPOSE = "\006\004U\035%\000";
    private static final char SEQUENCE = 0x30;
    private static final char REJECT_LIST = 0xa0;

    private final Set<X509Certificate> anchors = new LinkedHashSet<>();
    private final Set<X509Certificate> distrusted = new HashSet<>();

    /** The extensions that a source attaches to a public key, by OID and key. They override the certificate's own. */
    private final Map<List<Object>, String> attached = new HashMap<>();

    TrustSources(RootTree tree, Collection<String> warnings) throws IOException {
        for (String top : DIRECTORIES) {
            for (String kind : List.of("", "/anchors", "/blacklist", "/blocklist")) {
                for (String path : tree.list(top + kind)) {
                    Optional<byte[]> content = path.endsWith("/README") ? Optional.empty() : tree.read(path);
                    try {
                        if (content.isPresent()) read(content.get(), kind, path, warnings);
                    } catch (CertificateException | IllegalArgumentException e) {
                        throw new RpmFormatException(
                                path, "this is not a CA certificate that Java can read: " + Failures.reason(e));
                    }
                }
            }
        }
    }

    private void read(byte[] bytes, String kind, String path, Collection<String> warnings) throws CertificateException {
        String text = new String(bytes, ISO_8859_1);
        if (text.contains(OBJECT)) {
            for (String object : text.split(Pattern.quote(OBJECT), -1)) readObject(object, kind);
            return;
        }
        List<byte[]> encodings = PEM.matcher(text)
                .results()
                .filter(block -> block.group(1).endsWith("CERTIFICATE"))
                .map(block -> Base64.getMimeDecoder().decode(block.group(2)))
                .toList();
        // DER starts with the tag of a sequence and a length of two bytes.
        if (encodings.isEmpty() && text.startsWith("0\202")) encodings = List.of(bytes);
        if (encodings.isEmpty()) warnings.add(path + " holds no certificate");
        for (byte[] der : encodings) {
            X509Certificate certificate = certificate(der);
            boolean trusted = readOpensslTrust(
                    certificate, new String(der, ISO_8859_1).substring(certificate.getEncoded().length));
            if (kind.startsWith("/bl")) distrusted.add(certificate);
            else if (trusted || kind.equals("/anchors")) anchors.add(certificate);
            else warnings.add(path + " adds no CA to the bundles, because it is not in anchors");
        }
    }

    /**
     * Reads what follows the certificate in a TRUSTED CERTIFICATE block, and returns whether it lists trusted purposes.
     */
    private boolean readOpensslTrust(X509Certificate certificate, String rest) {
        ByteBuffer key = ByteBuffer.wrap(certificate.getPublicKey().getEncoded());
        Map<Character, String> lists = elementsOf(elementsOf(rest).getOrDefault(SEQUENCE, ""));
        Optional.ofNullable(lists.get(SEQUENCE))
                .ifPresent(purposes -> attached.put(List.of(EXTENDED_KEY_USAGE, key), purposes));
        Optional.ofNullable(lists.get(REJECT_LIST))
                .ifPresent(purposes -> attached.put(List.of(REJECTED_USAGE, key), purposes));
        return lists.containsKey(SEQUENCE);
    }

    /** Splits DER, given as Latin-1, into the content of each element by its tag. */
    private static Map<Character, String> elementsOf(String der) {
        Map<Character, String> elements = new HashMap<>();
        for (int at = 0; at < der.length(); ) {
            int start = at + 2;
            int length = start > der.length() ? -1 : der.charAt(at + 1);
            if (length > 0x80 && length <= 0x82 && start + length - 0x80 <= der.length()) {
                int end = start + length - 0x80;
                for (length = 0; start < end; start++) length = length << 8 | der.charAt(start);
            }
            if (length < 0 || start + length > der.length())
                throw new IllegalArgumentException("its trust settings are truncated");
            elements.putIfAbsent(der.charAt(at), der.substring(start, start + length));
            at = start + length;
        }
        return elements;
    }

    private static boolean lists(String purposes, String wanted) {
        return purposes.contains(wanted) || purposes.contains(ANY_PURPOSE);
    }

    private void readObject(String object, String kind) throws CertificateException {
        Map<String, String> fields = new HashMap<>();
        object.lines()
                .map(line -> line.split(":", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> fields.put(parts[0].strip(), parts[1].strip()));
        Matcher block = PEM.matcher(object);
        if (!block.find()) return;
        byte[] der = Base64.getMimeDecoder().decode(block.group(2));
        if (block.group(1).equals("PUBLIC KEY")) {
            attached.put(
                    List.of(fields.getOrDefault("object-id", ""), ByteBuffer.wrap(der)),
                    URLDecoder.decode(fields.getOrDefault("value", "").replace("+", "%2B"), ISO_8859_1));
        } else if ("true".equals(fields.get("x-distrusted")) || kind.startsWith("/bl")) {
            distrusted.add(certificate(der));
        } else if ("true".equals(fields.get("trusted")) || kind.equals("/anchors")) {
            anchors.add(certificate(der));
        }
    }

    private static X509Certificate certificate(byte[] der) throws CertificateException {
        return (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
    }

    /** Returns the anchors for a purpose: 1 for TLS servers, 3 for code, 4 for e-mail. */
    List<X509Certificate> anchorsFor(int purpose) {
        String wanted = PURPOSE + (char) purpose;
        return anchors.stream()
                .filter(anchor -> {
                    ByteBuffer key = ByteBuffer.wrap(anchor.getPublicKey().getEncoded());
                    byte[] own = anchor.getExtensionValue(EXTENDED_KEY_USAGE);
                    return !distrusted.contains(anchor)
                            && lists(
                                    attached.getOrDefault(
                                            List.of(EXTENDED_KEY_USAGE, key),
                                            own == null ? wanted : new String(own, ISO_8859_1)),
                                    wanted)
                            && !lists(attached.getOrDefault(List.of(REJECTED_USAGE, key), ""), wanted);
                })
                .toList();
    }
}
