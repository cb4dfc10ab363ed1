package org.rpm4j.verify;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.BCPGKey;
import org.bouncycastle.bcpg.DSAPublicBCPGKey;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.bcpg.PublicKeyPacket;
import org.bouncycastle.bcpg.RSAPublicBCPGKey;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.operator.bc.BcKeyFingerprintCalculator;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.Failures;
import org.rpm4j.internal.TextFiles;

/** Collects the certificates of any number of key files, and what had to be skipped. */
final class KeyLoader {
    static final int MAX_FILE = 16 << 20;
    private static final int MAX_KEY_BITS = 16_384;
    private static final int MAX_DSA_BITS = 4096;

    final Map<String, Certificate> certificates = new LinkedHashMap<>();
    final List<String> problems = new ArrayList<>();
    private final List<Sig> revocations = new ArrayList<>();

    /** Loads a file that must hold a key or a revocation, or a folder in which some file must. */
    void load(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            require(TextFiles.readAtMost(path, MAX_FILE), path.toString());
            return;
        }
        List<Path> files;
        try (Stream<Path> entries = Files.list(path)) {
            files = entries.filter(Files::isRegularFile).sorted().toList();
        } catch (UncheckedIOException e) {
            throw Failures.unwrap(e);
        }
        int found = 0;
        for (Path file : files) {
            try {
                if (Files.size(file) <= MAX_FILE) found += add(TextFiles.readAtMost(file, MAX_FILE), file.toString());
            } catch (IOException e) {
                problems.add(Failures.describe(e));
            }
        }
        if (found == 0)
            throw new RpmFormatException(path.toString(), "no file in this folder holds a usable OpenPGP public key");
    }

    void require(byte[] bytes, String name) throws RpmFormatException {
        int before = problems.size();
        if (add(bytes, name) > 0) return;
        String why = problems.size() > before ? ": " + problems.get(before).substring(name.length() + 2) : "";
        throw new RpmFormatException(name, "the file holds no usable OpenPGP public key" + why);
    }

    /** Gives each revocation to its key, which may have come from another file. */
    void finish() {
        Map<Long, List<Sig>> byIssuer =
                revocations.stream().collect(Collectors.groupingBy(signature -> signature.keyId));
        for (Certificate certificate : certificates.values())
            byIssuer.getOrDefault(certificate.primary.getKeyID(), List.of()).forEach(certificate.onPrimary());
    }

    private int add(byte[] bytes, String name) {
        Consumer<String> report = problem -> problems.add(name + ": " + problem);
        int found = 0;
        for (List<Packets.Raw> block : Packets.ofFile(bytes, report)) found += addBlock(block, report);
        return found;
    }

    private int addBlock(List<Packets.Raw> block, Consumer<String> report) {
        int found = 0;
        Certificate certificate = null;
        Consumer<Sig> target = KeyLoader::discard;
        for (Packets.Raw packet : block) {
            if (packet.tag == PacketTags.SIGNATURE) {
                Optional<Sig> signature = Sig.parse(packet);
                if (signature.isPresent() && signature.get().type == PGPSignature.KEY_REVOCATION) {
                    revocations.add(signature.get());
                    found++;
                } else {
                    signature.ifPresent(target);
                }
            } else if (packet.tag == PacketTags.PUBLIC_KEY) {
                certificate = parseKey(packet, report)
                        .map(key ->
                                certificates.computeIfAbsent(Certificate.fingerprint(key), id -> new Certificate(key)))
                        .orElse(null);
                target = certificate == null ? KeyLoader::discard : certificate.onPrimary();
                if (certificate != null) found++;
            } else if (packet.tag == PacketTags.SECRET_KEY) {
                report.accept("skipped a secret key; export its public half");
                certificate = null;
                target = KeyLoader::discard;
            } else if (certificate != null && packet.tag == PacketTags.USER_ID) {
                target = certificate.onUserId(packet.body());
            } else if (certificate != null && packet.tag == PacketTags.PUBLIC_SUBKEY) {
                // Encryption subkeys are common and of no use here, so they are skipped in silence.
                target = parseKey(packet, problem -> {})
                        .map(certificate::onSubkey)
                        .orElse(KeyLoader::discard);
            } else if (packet.tag == PacketTags.USER_ATTRIBUTE) {
                target = KeyLoader::discard;
            }
        }
        return found;
    }

    private static Optional<PGPPublicKey> parseKey(Packets.Raw packet, Consumer<String> report) {
        int version = packet.at(0);
        int algorithm = packet.at(version < 4 ? 7 : 5);
        if (version < 2
                || version == 5
                || version > 6
                || Primitives.keyAlgorithm(algorithm).isEmpty()) {
            report.accept(
                    "skipped a key of an unsupported kind (version " + version + ", algorithm " + algorithm + ")");
            return Optional.empty();
        }
        try {
            PGPPublicKey key =
                    new PGPPublicKey((PublicKeyPacket) packet.stream().readPacket(), new BcKeyFingerprintCalculator());
            if (!isTooLarge(key.getPublicKeyPacket().getKey())) return Optional.of(key);
            report.accept("skipped a key that is too large to verify with");
        } catch (IOException | PGPException | RuntimeException malformed) {
            report.accept("skipped a malformed key");
        }
        return Optional.empty();
    }

    private static boolean isTooLarge(BCPGKey key) {
        if (key instanceof RSAPublicBCPGKey rsa) return rsa.getModulus().bitLength() > MAX_KEY_BITS;
        return key instanceof DSAPublicBCPGKey dsa
                && (dsa.getP().bitLength() > MAX_DSA_BITS || dsa.getQ().bitLength() > 512);
    }

    /** Takes the signatures that follow a packet which was skipped. */
    private static void discard(Sig signature) {}
}
