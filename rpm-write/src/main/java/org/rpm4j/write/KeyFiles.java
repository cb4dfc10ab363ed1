package org.rpm4j.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.PublicKeyAlgorithmTags;
import org.bouncycastle.openpgp.PGPKeyRing;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSecretKeyRing;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.PGPUtil;
import org.bouncycastle.openpgp.api.OpenPGPCertificate;
import org.bouncycastle.openpgp.api.OpenPGPDefaultPolicy;
import org.bouncycastle.openpgp.api.OpenPGPPolicy;
import org.bouncycastle.openpgp.api.bc.BcOpenPGPImplementation;
import org.bouncycastle.openpgp.bc.BcPGPObjectFactory;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.format.BouncyCastleVersions;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;

/** Finds the signing key in a key file exported by gpg or Sequoia. */
final class KeyFiles {
    private static final int MAX_BYTES = 16 << 20;

    /** Accepts keys of any strength, because that is a matter for the verifier's policy. */
    private static final OpenPGPPolicy ANY_STRENGTH = new OpenPGPDefaultPolicy() {
        @Override
        public boolean isAcceptablePublicKey(PGPPublicKey key) {
            return true;
        }

        @Override
        public boolean hasAcceptableSignatureHashAlgorithm(PGPSignature signature) {
            return true;
        }
    };

    private KeyFiles() {}

    record Found(PGPKeyRing ring, PGPPublicKey key) {}

    /**
     * Returns the newest key that is currently valid for signing, among those whose own or primary key's fingerprint
     * ends with {@code keyId}.
     */
    static Found find(Path file, String keyId, boolean secret) throws IOException {
        String end = keyId.toLowerCase(Locale.ROOT).replaceAll(" |^0x|!$", "");
        if (!keyId.isEmpty() && !end.matches("[0-9a-f]{8,64}"))
            throw new IllegalArgumentException("a key's id is 8 or more hex digits, not " + Syntax.quote(keyId));
        List<PGPKeyRing> rings = rings(file);
        if (secret && rings.stream().noneMatch(PGPSecretKeyRing.class::isInstance))
            throw new RpmFormatException(
                    file.toString(),
                    "the file holds no secret key; export one with gpg --export-secret-keys" + mlDsaHint());
        List<Found> found = new ArrayList<>();
        for (PGPKeyRing ring : rings) {
            new OpenPGPCertificate(ring, new BcOpenPGPImplementation(), ANY_STRENGTH)
                    .getSigningKeys().stream()
                            .map(OpenPGPCertificate.OpenPGPComponentKey::getPGPPublicKey)
                            .filter(key -> fingerprint(key).endsWith(end)
                                    || fingerprint(ring.getPublicKey()).endsWith(end)
                                    || HexFormat.of()
                                            .toHexDigits(key.getKeyID())
                                            .equals(end))
                            .filter(key -> !secret
                                    || (ring instanceof PGPSecretKeyRing keys
                                            && keys.getSecretKey(key.getKeyID()) != null
                                            && !keys.getSecretKey(key.getKeyID())
                                                    .isPrivateKeyEmpty()))
                            .max(Comparator.<PGPPublicKey, Boolean>comparing(key ->
                                            !end.isEmpty() && fingerprint(key).endsWith(end))
                                    .thenComparing(PGPPublicKey::getCreationTime)
                                    .thenComparing(key -> !key.isMasterKey()))
                            .ifPresent(key -> found.add(new Found(ring, key)));
        }
        if (found.size() != 1)
            throw new RpmFormatException(
                    file.toString(),
                    found.isEmpty()
                            ? whyNoneCanSign(rings, end)
                            : "several keys here can sign; name one of "
                                    + found.stream()
                                            .map(each -> fingerprint(each.key()))
                                            .collect(Collectors.joining(", ")));
        if (found.get(0).key().getAlgorithm() == PublicKeyAlgorithmTags.DSA)
            throw new RpmFormatException(
                    file.toString(), "OpenPGP forbids new signatures by a DSA key; use RSA or EdDSA");
        return found.get(0);
    }

    private static List<PGPKeyRing> rings(Path file) throws IOException {
        byte[] bytes = TextFiles.readAtMost(file, MAX_BYTES);
        String text = TextFiles.decode(bytes);
        List<byte[]> blocks = text.contains("-----BEGIN PGP")
                ? Stream.of(text.substring(text.indexOf("-----BEGIN PGP")).split("(?=-----BEGIN PGP)", -1))
                        .map(block -> block.getBytes(UTF_8))
                        .toList()
                : List.of(bytes);
        List<PGPKeyRing> rings = new ArrayList<>();
        try {
            for (byte[] block : blocks) {
                for (Object part : new BcPGPObjectFactory(PGPUtil.getDecoderStream(new ByteArrayInputStream(block)))) {
                    if (part instanceof PGPKeyRing ring) rings.add(ring);
                }
            }
        } catch (IOException | RuntimeException e) {
            // The cause is dropped because its message might contain secret key material.
            throw new RpmFormatException(file.toString(), "this is not an OpenPGP key, or it is damaged" + mlDsaHint());
        }
        return rings;
    }

    /**
     * Returns a hint for error messages, because older versions of Bouncy Castle do not report which algorithm they
     * failed to parse.
     */
    private static String mlDsaHint() {
        return BouncyCastleVersions.hasMlDsa(KeyFiles.class) ? "" : "; an ML-DSA key needs Bouncy Castle 1.87 or later";
    }

    static String fingerprint(PGPPublicKey key) {
        return HexFormat.of().formatHex(key.getFingerprint());
    }

    private static String whyNoneCanSign(List<PGPKeyRing> rings, String end) {
        List<String> reasons = new ArrayList<>();
        for (PGPKeyRing ring : rings) {
            PGPPublicKey primary = ring.getPublicKey();
            ring.getPublicKeys().forEachRemaining(key -> {
                if (fingerprint(key).endsWith(end) || fingerprint(primary).endsWith(end))
                    reasons.add(fingerprint(key) + " "
                            + invalidity(primary)
                                    .or(() -> invalidity(key))
                                    .orElse(
                                            ring instanceof PGPSecretKeyRing keys
                                                            && (keys.getSecretKey(key.getKeyID()) == null
                                                                    || keys.getSecretKey(key.getKeyID())
                                                                            .isPrivateKeyEmpty())
                                                    ? "has no secret part"
                                                    : "is not certified for signing"));
            });
        }
        if (!reasons.isEmpty()) return "no key here can sign: " + String.join("; ", reasons);
        return "no key here can sign: "
                + (rings.isEmpty()
                        ? "the file holds none"
                        : "none has the id " + end + "; there is "
                                + rings.stream()
                                        .map(ring -> fingerprint(ring.getPublicKey()))
                                        .collect(Collectors.joining(", ")));
    }

    private static Optional<String> invalidity(PGPPublicKey key) {
        Instant created = key.getCreationTime().toInstant();
        Instant expiry = created.plusSeconds(key.getValidSeconds());
        if (key.hasRevocation()) return Optional.of("is revoked");
        if (created.isAfter(Instant.now())) return Optional.of("is not valid until " + created);
        return key.getValidSeconds() > 0 && expiry.isBefore(Instant.now())
                ? Optional.of("expired on " + expiry)
                : Optional.empty();
    }
}
