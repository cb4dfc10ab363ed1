package org.rpm4j.verify;

import java.nio.ByteBuffer;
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
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.bouncycastle.bcpg.SignatureSubpacket;
import org.bouncycastle.bcpg.SignatureSubpacketTags;
import org.bouncycastle.bcpg.sig.KeyFlags;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPPublicKey;
import org.bouncycastle.openpgp.PGPPublicKeyRing;
import org.bouncycastle.openpgp.PGPSignature;
import org.bouncycastle.openpgp.api.OpenPGPCertificate;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPComponentKey;
import org.bouncycastle.openpgp.api.OpenPGPCertificate.OpenPGPSubkey;
import org.bouncycastle.openpgp.api.OpenPGPImplementation;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.PackageText;

/**
 * An OpenPGP certificate: a primary key with its user IDs, subkeys and self-signatures, merged from every copy that was
 * loaded. It is thread-safe once {@link KeyLoader} has populated it.
 *
 * <p>Bouncy Castle validates each self-signature on first use. This class selects which valid one applies, because
 * Bouncy Castle's selection considers only the first user ID and ignores self-signatures that are newer than the
 * package.
 */
final class Certificate {
    /** Bounds the work for one certificate, since each self-signature may cost a public-key operation. */
    static final int MAX_SELF_SIGNATURES = 2000;

    private static final Comparator<ParsedSignature> NEWEST_FIRST = Comparator.comparing(
                    (ParsedSignature signature) -> signature.created)
            .reversed();

    final Key primary;
    private final Map<ByteBuffer, List<ParsedSignature>> userIds = new LinkedHashMap<>();
    private final Map<String, Key> subkeys = new LinkedHashMap<>();
    private final Set<List<ByteBuffer>> seen = new HashSet<>();
    private final Map<ParsedSignature, Boolean> valid = new ConcurrentHashMap<>();
    private volatile @Nullable OpenPGPCertificate bare;

    /** The primary key or a subkey, with the self-signatures directly over it. */
    final class Key {
        final PGPPublicKey material;
        private final List<ParsedSignature> signatures = new ArrayList<>();
        private final Map<String, SignatureAlgorithms.Verifier> verifiers = new ConcurrentHashMap<>();
        boolean revoked;

        private Key(PGPPublicKey material) {
            this.material = material;
        }

        /** Returns the verifier for the algorithms of a signature. It is kept, because converting the key is costly. */
        SignatureAlgorithms.Verifier verifierFor(ParsedSignature signature) throws PGPException {
            String algorithms = signature.keyAlgorithm + " " + signature.hash;
            SignatureAlgorithms.Verifier verifier = verifiers.get(algorithms);
            if (verifier == null) {
                verifier = SignatureAlgorithms.verifier(material, signature.keyAlgorithm, signature.hash);
                verifiers.put(algorithms, verifier);
            }
            return verifier;
        }

        Certificate owner() {
            return Certificate.this;
        }

        boolean isPrimary() {
            return equals(primary);
        }

        OpenPGPComponentKey component() {
            return isPrimary() ? bare().getPrimaryKey() : new OpenPGPSubkey(material, bare());
        }

        void add(ParsedSignature signature) {
            collect(signature, material.getFingerprint(), signatures);
        }
    }

    /**
     * The properties that self-signatures give a key at one point in time.
     *
     * @param expires the earliest expiry of the key, its primary key and the binding signatures
     * @param hashes the hash algorithms of the binding signatures
     */
    record Binding(Instant expires, boolean maySign, List<String> hashes) {}

    private record UserId(String text, ParsedSignature certification, boolean revoked) {}

    Certificate(PGPPublicKey key) {
        primary = new Key(key);
    }

    static String fingerprint(PGPPublicKey key) {
        return HexFormat.of().formatHex(key.getFingerprint());
    }

    static String name(long keyId) {
        return "key " + HexFormat.of().toHexDigits(keyId);
    }

    Key addSubkey(PGPPublicKey key) {
        return subkeys.computeIfAbsent(fingerprint(key), known -> new Key(key));
    }

    void addCertification(byte[] userId, ParsedSignature signature) {
        collect(signature, userId, userIds.computeIfAbsent(ByteBuffer.wrap(userId), known -> new ArrayList<>()));
    }

    private void collect(ParsedSignature signature, byte[] subject, List<ParsedSignature> list) {
        if (!isFlooded()
                && signature.mayBeBy(primary.material)
                && seen.add(List.of(ByteBuffer.wrap(subject), ByteBuffer.wrap(signature.raw.body()))))
            list.add(signature);
    }

    boolean isFlooded() {
        return seen.size() > MAX_SELF_SIGNATURES;
    }

    /** Returns the primary key and then the subkeys. */
    List<Key> keys() {
        return Stream.concat(Stream.of(primary), subkeys.values().stream()).toList();
    }

    private OpenPGPCertificate bare() {
        OpenPGPCertificate certificate = bare;
        if (certificate == null) {
            certificate = new OpenPGPCertificate(
                    new PGPPublicKeyRing(List.of(primary.material)),
                    OpenPGPImplementation.getInstance(),
                    SignatureRules.ANY_STRENGTH);
            bare = certificate;
        }
        return certificate;
    }

    KeyInfo info() {
        String userId = primaryUserId(Instant.now())
                .filter(user -> !user.revoked())
                .map(UserId::text)
                .orElse(null);
        return new KeyInfo(
                fingerprint(primary.material), HexFormat.of().toHexDigits(primary.material.getKeyID()), userId);
    }

    /** Returns the key IDs of the designated revokers that are named in valid self-signatures. */
    Set<Long> designatedRevokers() {
        Set<Long> revokers = new HashSet<>();
        BiConsumer<ParsedSignature, BooleanSupplier> note = (signature, isValid) -> {
            for (SignatureSubpacket part : signature.hashed) {
                byte[] data = part.getData();
                if (part.getType() == SignatureSubpacketTags.REVOCATION_KEY
                        && data.length > Long.BYTES
                        && isValid.getAsBoolean())
                    revokers.add(ByteBuffer.wrap(data).getLong(data.length - Long.BYTES));
            }
        };
        primary.signatures.forEach(signature -> note.accept(signature, () -> isValid(signature, primary)));
        userIds.forEach((userId, list) ->
                list.forEach(signature -> note.accept(signature, () -> isValid(signature, userId))));
        return revokers;
    }

    /** Returns a key's expiry and usage at the given time, or empty if it has no valid self-signature. */
    Optional<Binding> binding(Key key, Instant time) {
        Optional<Binding> owner = primaryBinding(time);
        if (key.isPrimary() || owner.isEmpty()) return owner;
        return effectiveSignature(
                        key.signatures,
                        time,
                        signature -> signature.type == PGPSignature.SUBKEY_BINDING && isValid(signature, key))
                .map(signature -> {
                    List<ParsedSignature> all = new ArrayList<>(signature.backSignatures());
                    all.add(signature);
                    Instant expires = Stream.concat(
                                    all.stream().map(one -> one.expires),
                                    Stream.of(owner.get().expires(), expiry(key, signature.keyLifetime)))
                            .min(Comparator.naturalOrder())
                            .orElseThrow();
                    return new Binding(
                            expires,
                            signature.maySign.orElse(false),
                            Stream.concat(
                                            owner.get().hashes().stream(),
                                            all.stream().map(one -> one.hash))
                                    .toList());
                });
    }

    /**
     * Returns the binding of the primary key. A v6 key requires a direct-key signature, which takes precedence. For
     * older keys, the certification of the primary user ID takes precedence.
     */
    private Optional<Binding> primaryBinding(Instant time) {
        boolean v6 = primary.material.getVersion() == 6;
        Optional<ParsedSignature> direct = effectiveSignature(
                primary.signatures,
                time,
                signature -> signature.type == PGPSignature.DIRECT_KEY && isValid(signature, primary));
        Optional<ParsedSignature> certification = primaryUserId(time).map(UserId::certification);
        List<ParsedSignature> both = (v6 ? Stream.of(direct, certification) : Stream.of(certification, direct))
                .flatMap(Optional::stream)
                .toList();
        if (v6 ? direct.isEmpty() : both.isEmpty()) return Optional.empty();
        Instant keyExpires = expiry(
                primary,
                both.stream()
                        .flatMap(signature -> signature.keyLifetime.stream())
                        .findFirst());
        return Optional.of(new Binding(
                Collections.min(List.of(keyExpires, both.get(0).expires)),
                both.stream()
                        .flatMap(signature -> signature.maySign.stream())
                        .findFirst()
                        .orElse(!v6),
                List.of(both.get(0).hash)));
    }

    /**
     * Selects the primary user ID. A revoked one ranks last but is still used, because revoking a user ID must not
     * remove the key's expiry or flags.
     */
    private Optional<UserId> primaryUserId(Instant time) {
        List<UserId> users = new ArrayList<>();
        userIds.forEach((userId, list) -> effectiveSignature(
                        list,
                        time,
                        signature -> PGPSignature.isCertification(signature.type) && isValid(signature, userId))
                .ifPresent(certification -> users.add(new UserId(
                        PackageText.decode(userId, 0, userId.limit()),
                        certification,
                        list.stream()
                                .anyMatch(signature -> signature.type == PGPSignature.CERTIFICATION_REVOCATION
                                        && !signature.created.isBefore(certification.created)
                                        && isValid(signature, userId))))));
        return users.stream()
                .min(Comparator.comparing(UserId::revoked)
                        .thenComparing(user -> !user.certification().expires.isAfter(time))
                        .thenComparing(user -> !user.certification().primaryUserId)
                        .thenComparing(UserId::certification, NEWEST_FIRST));
    }

    /**
     * Returns the newest valid signature that had not expired at {@code time}, or else the newest expired one. It may
     * have been created after that time, because vendors publish a renewed key without its older self-signatures.
     */
    private static Optional<ParsedSignature> effectiveSignature(
            List<ParsedSignature> signatures, Instant time, Predicate<ParsedSignature> isValid) {
        Instant latest = Instant.now().plus(SignatureRules.CLOCK_SKEW);
        return signatures.stream()
                .filter(signature -> !signature.created.isAfter(latest))
                .sorted(Comparator.comparing((ParsedSignature signature) -> !signature.expires.isAfter(time))
                        .thenComparing(NEWEST_FIRST))
                .filter(isValid)
                .findFirst();
    }

    private boolean isValid(ParsedSignature signature, Key key) {
        return valid.computeIfAbsent(
                signature,
                unchecked -> (key.isPrimary() || mayBind(signature, key))
                        && KeySignatures.validate(signature, primary.component(), key.component())
                                == KeySignatures.Validity.VALID);
    }

    private boolean isValid(ParsedSignature signature, ByteBuffer userId) {
        return valid.computeIfAbsent(
                signature,
                unchecked -> KeySignatures.validate(signature, bare().getPrimaryKey(), PackageText.bytes(userId))
                        == KeySignatures.Validity.VALID);
    }

    /**
     * Checks the rules for a subkey binding: the subkey must have its primary key's version (RFC 9580, section 10.1),
     * and the back-signature must satisfy {@link SignatureRules}.
     */
    private boolean mayBind(ParsedSignature binding, Key subkey) {
        List<ParsedSignature> back = binding.backSignatures();
        // Bouncy Castle uses the first key flags subpacket to decide if a back-signature is required, so a second one
        // is not allowed.
        return subkey.material.getVersion() == primary.material.getVersion()
                && subkey.material.getVersion() >= 4
                && (!binding.maySign.orElse(false)
                        || (!back.isEmpty()
                                && binding.hashed.stream()
                                                .filter(KeyFlags.class::isInstance)
                                                .count()
                                        == 1))
                && back.stream()
                        .allMatch(signature -> SignatureRules.brokenBy(signature, subkey.material)
                                .isEmpty());
    }

    private static Instant expiry(Key key, Optional<Long> lifetime) {
        long seconds = key.material.getVersion() < 4 ? key.material.getValidSeconds() : lifetime.orElse(0L);
        return seconds == 0
                ? Instant.MAX
                : key.material.getCreationTime().toInstant().plusSeconds(seconds);
    }
}
