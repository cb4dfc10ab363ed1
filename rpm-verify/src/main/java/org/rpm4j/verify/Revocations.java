package org.rpm4j.verify;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bouncycastle.openpgp.PGPSignature;
import org.jspecify.annotations.Nullable;

/**
 * Applies the revocations from all key files to all loaded keys. Each revocation either takes effect or produces a
 * warning.
 */
final class Revocations {

    private static final int MAX_TRIED = 32;

    private final Map<Long, List<Certificate>> byKeyId = new HashMap<>();
    private final Map<Long, List<Certificate>> byRevoker = new HashMap<>();

    /**
     * A revocation packet and where it was found.
     *
     * @param after the key or subkey that it follows in its file
     */
    record Found(Packets.Raw packet, String file, Certificate.@Nullable Key after) {}

    Revocations(Collection<Certificate> certificates) {
        for (Certificate certificate : certificates) {
            byKeyId.computeIfAbsent(certificate.primary.material.getKeyID(), id -> new ArrayList<>())
                    .add(certificate);
            for (long revoker : certificate.designatedRevokers())
                byRevoker.computeIfAbsent(revoker, id -> new ArrayList<>()).add(certificate);
        }
    }

    /** Marks the keys that a revocation applies to. Returns a warning if it applies to none or cannot be parsed. */
    Optional<String> apply(Found found) {
        Optional<ParsedSignature> parsed = ParsedSignature.parse(found.packet());
        boolean ofSubkey = ParsedSignature.typeOf(found.packet()) == PGPSignature.SUBKEY_REVOCATION;
        Certificate.Key after = found.after();
        Certificate.Key place =
                after == null || (ofSubkey && after.isPrimary()) ? null : ofSubkey ? after : after.owner().primary;
        if (parsed.isEmpty()) {
            if (place == null)
                return warning(found, "cannot be read, and follows no key; append it to the key that it revokes");
            place.revoked = true;
            return warning(
                    found, "cannot be read, so " + Certificate.name(place.material.getKeyID()) + " counts as revoked");
        }
        ParsedSignature signature = parsed.get();
        if (place != null && revokes(signature, place, true)) {
            place.revoked = true;
            return Optional.empty();
        }
        Set<Certificate> targets = new LinkedHashSet<>(byKeyId.getOrDefault(signature.keyId, List.of()));
        targets.addAll(byRevoker.getOrDefault(signature.keyId, List.of()));
        if (after != null) targets.add(after.owner());
        boolean counted = false;
        for (Certificate target : targets) {
            // A subkey revocation that does not follow its subkey is tried only on the first few, because each attempt
            // costs a public-key operation.
            for (Certificate.Key key : target.keys().stream().limit(MAX_TRIED).toList()) {
                if (key.isPrimary() == ofSubkey || !revokes(signature, key, false)) continue;
                key.revoked = true;
                counted = true;
            }
        }
        return counted
                ? Optional.empty()
                : warning(
                        found,
                        "by " + Certificate.name(signature.keyId)
                                + " is not valid for any loaded key, and was not applied");
    }

    /**
     * Returns whether a signature revokes a key. A revocation that cannot be evaluated is honoured if it can only be
     * meant for this key.
     */
    private boolean revokes(ParsedSignature signature, Certificate.Key key, boolean followsIt) {
        Certificate owner = key.owner();

        boolean designated = byRevoker.getOrDefault(signature.keyId, List.of()).contains(owner);
        List<Certificate> issuers = designated ? byKeyId.getOrDefault(signature.keyId, List.of()) : List.of(owner);
        boolean meant =
                designated ? followsIt : signature.mayBeBy(owner.primary.material) && (followsIt || key.isPrimary());
        for (Certificate issuer : issuers) {
            KeySignatures.Validity validity =
                    KeySignatures.validate(signature, issuer.primary.component(), key.component());
            if (validity == KeySignatures.Validity.VALID || (validity == KeySignatures.Validity.UNUSABLE && meant))
                return true;
        }
        return issuers.isEmpty() && meant;
    }

    private static Optional<String> warning(Found found, String text) {
        return Optional.of(found.file() + ": a revocation " + text);
    }
}
