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
import java.util.regex.MatchResult;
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
        List<MatchResult> blocks = PEM.matcher(text).results().toList();
        if (kind.isEmpty() || blocks.stream().anyMatch(block -> !block.group(1).equals("CERTIFICATE"))) {
            if (!blocks.isEmpty())
                warnings.add(path
                        + " is not in the CA bundles: only plain certificates in anchors, and p11-kit files, are read");
            if (!kind.startsWith("/bl")) return;
        }
        if (blocks.isEmpty() && bytes.length > 0)
            (kind.equals("/anchors") ? anchors : distrusted).add(certificate(bytes));
        for (MatchResult block : blocks)
            (kind.equals("/anchors") ? anchors : distrusted)
                    .add(certificate(Base64.getMimeDecoder().decode(block.group(2))));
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
                            && attached.getOrDefault(
                                            List.of(EXTENDED_KEY_USAGE, key),
                                            own == null ? wanted : new String(own, ISO_8859_1))
                                    .contains(wanted)
                            && !attached.getOrDefault(List.of(REJECTED_USAGE, key), "")
                                    .contains(wanted);
                })
                .toList();
    }
}
