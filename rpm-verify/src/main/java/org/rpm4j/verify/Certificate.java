package org.rpm4j.verify;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.HashAlgorithmTags;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.Hashes;
import org.rpm4j.internal.PackageText;

/**
 * A primary key with its user ids, subkeys and signatures, merged from every copy that was loaded. Self-signatures are
 * verified on first use, so that a large keyring loads quickly.
 */
final class Certificate {
    final PGPPublicKey primary;
    private final Set<ByteBuffer> seen = new HashSet<>();
    private final List<Sig> direct = new ArrayList<>();
    private final Map<ByteBuffer, List<Sig>> userIds = new LinkedHashMap<>();
    private final Map<String, Subkey> subkeys = new LinkedHashMap<>();
    private @Nullable Judged judged;

    private record Subkey(PGPPublicKey key, List<Sig> signatures) {}

    private record Judged(KeyInfo info, List<SigningKey> keys) {}

    /**
     * A key that may have signed something.
     *
     * @param unbound why a subkey does not count as part of the certificate; empty if it does
     */
    record SigningKey(
            PGPPublicKey key,
            KeyInfo owner,
            Instant expires,
            boolean revoked,
            boolean maySign,
            Optional<String> unbound) {}

    Certificate(PGPPublicKey primary) {
        this.primary = primary;
    }

    static String fingerprint(PGPPublicKey key) {
        return HexFormat.of().formatHex(key.getFingerprint());
    }

    /** Each of these three returns where to put the signatures that follow the packet. */
    Consumer<Sig> onPrimary() {
        return collector(direct, new byte[0]);
    }

    Consumer<Sig> onUserId(byte[] userId) {
        return collector(userIds.computeIfAbsent(ByteBuffer.wrap(userId), key -> new ArrayList<>()), userId);
    }

    Consumer<Sig> onSubkey(PGPPublicKey key) {
        return collector(
                subkeys.computeIfAbsent(fingerprint(key), name -> new Subkey(key, new ArrayList<>()))
                        .signatures(),
                key.getFingerprint());
    }

    private Consumer<Sig> collector(List<Sig> list, byte[] subject) {
        return signature -> {
            MessageDigest identity = Hashes.start("SHA-256");
            identity.update(signature.raw.bytes);
            if (signature.mayBeBy(primary) && seen.add(ByteBuffer.wrap(identity.digest(subject)))) list.add(signature);
        };
    }

    List<Long> keyIds() {
        return Stream.concat(Stream.of(primary), subkeys.values().stream().map(Subkey::key))
                .map(PGPPublicKey::getKeyID)
                .distinct()
                .toList();
    }

    KeyInfo info() {
        return judged().info();
    }

    List<SigningKey> keys() {
        return judged().keys();
    }

    private synchronized Judged judged() {
        if (judged == null) judged = judge();
        return judged;
    }

    private Judged judge() {
        byte[] own = hashed(primary);
        String name = null;
        Sig nameSignature = null;
        List<Sig> current = new ArrayList<>();
        for (Map.Entry<ByteBuffer, List<Sig>> userId : userIds.entrySet()) {
            byte[] text = PackageText.bytes(userId.getKey());
            Optional<Sig> newest = newest(
                    userId.getValue(),
                    sig -> (PGPSignature.isCertification(sig.type) || sig.type == PGPSignature.CERTIFICATION_REVOCATION)
                            && holds(
                                    sig,
                                    primary,
                                    own,
                                    sig.version < 4
                                            ? new byte[0]
                                            : ByteBuffer.allocate(5)
                                                    .put((byte) 0xb4)
                                                    .putInt(text.length)
                                                    .array(),
                                    text));
            if (newest.isEmpty()) continue;
            if (newest.get().type == PGPSignature.CERTIFICATION_REVOCATION) continue;
            current.add(newest.get());
            if (nameSignature == null || (newest.get().primaryUserId && !nameSignature.primaryUserId)) {
                name = PackageText.decode(text, 0, text.length);
                nameSignature = newest.get();
            }
        }
        // The newest certification speaks for the key, and a direct-key signature fills in what it leaves unsaid.
        List<Sig> binding = Stream.of(
                        newest(current, sig -> true),
                        newest(direct, sig -> sig.type == PGPSignature.DIRECT_KEY && holds(sig, primary, own)))
                .flatMap(Optional::stream)
                .sorted(Comparator.comparing((Sig sig) -> sig.created).reversed())
                .toList();
        KeyInfo info = new KeyInfo(fingerprint(primary), HexFormat.of().toHexDigits(primary.getKeyID()), name);
        Instant expires = expiry(primary, binding);
        boolean revoked =
                direct.stream().anyMatch(sig -> sig.type == PGPSignature.KEY_REVOCATION && holds(sig, primary, own));
        boolean maySign = binding.stream()
                .flatMap(sig -> sig.maySign.stream())
                .findFirst()
                .orElse(true);
        List<SigningKey> keys =
                new ArrayList<>(List.of(new SigningKey(primary, info, expires, revoked, maySign, Optional.empty())));
        for (Subkey subkey : subkeys.values()) keys.add(judge(subkey, keys.get(0)));
        return new Judged(info, List.copyOf(keys));
    }

    private SigningKey judge(Subkey subkey, SigningKey owner) {
        byte[] own = hashed(primary);
        byte[] sub = hashed(subkey.key());
        Optional<Sig> binding = newest(
                subkey.signatures(),
                sig -> sig.type == PGPSignature.SUBKEY_BINDING
                        && sig.hashAlgorithm != HashAlgorithmTags.MD5
                        && holds(sig, primary, own, sub));
        String unbound = null;
        if (binding.isEmpty()) {
            unbound = "has no valid binding signature";
        } else if (binding.get().embedded().stream()
                .noneMatch(sig -> sig.type == PGPSignature.PRIMARYKEY_BINDING && holds(sig, subkey.key(), own, sub))) {
            unbound = "has no valid back-signature";
        }
        Instant expires = Collections.min(
                List.of(owner.expires(), expiry(subkey.key(), binding.stream().toList())));
        boolean revoked = owner.revoked()
                || subkey.signatures().stream()
                        .anyMatch(sig -> sig.type == PGPSignature.SUBKEY_REVOCATION && holds(sig, primary, own, sub));
        return new SigningKey(
                subkey.key(),
                owner.owner(),
                expires,
                revoked,
                binding.flatMap(sig -> sig.maySign).orElse(false),
                Optional.ofNullable(unbound));
    }

    private static Instant expiry(PGPPublicKey key, List<Sig> bindings) {
        long seconds = key.getVersion() < 4
                ? key.getValidSeconds()
                : bindings.stream()
                        .mapToLong(sig -> sig.keyLifetime)
                        .filter(stated -> stated >= 0)
                        .findFirst()
                        .orElse(0);
        return seconds == 0 ? Instant.MAX : key.getCreationTime().toInstant().plusSeconds(seconds);
    }

    private static Optional<Sig> newest(List<Sig> signatures, Predicate<Sig> valid) {
        return signatures.stream()
                .sorted(Comparator.comparing((Sig sig) -> sig.created).reversed())
                .filter(valid)
                .findFirst();
    }

    /** Returns a key in the form that signatures over it hash (RFC 9580, section 5.2.4). */
    private static byte[] hashed(PGPPublicKey key) {
        try {
            byte[] body = key.getPublicKeyPacket().getEncodedContents();
            return key.getVersion() == 6
                    ? ByteBuffer.allocate(5 + body.length)
                            .put((byte) 0x9b)
                            .putInt(body.length)
                            .put(body)
                            .array()
                    : ByteBuffer.allocate(3 + body.length)
                            .put((byte) 0x99)
                            .putShort((short) body.length)
                            .put(body)
                            .array();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean holds(Sig signature, PGPPublicKey signer, byte[]... parts) {
        MessageDigest digest = Hashes.start(signature.hashName());
        digest.update(signature.salt);
        for (byte[] part : parts) digest.update(part);
        return Primitives.verify(signer, signature, digest.digest(signature.trailer));
    }
}
