package org.rpm4j.verify;

import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/** Decides whether a policy accepts a signature that is cryptographically valid for a key. */
record TrustEvaluator(ParsedSignature signature, Certificate.Key signer, VerifyPolicy policy) {
    static final String RELAX_WEAK = "VerifyPolicy.legacy() or --allow-weak accepts it";
    private static final String RELAX_EXPIRED = "; VerifyPolicy.allowingExpired() or --allow-expired accepts it";
    private static final String FINAL = "; no policy accepts that";

    /** Returns the key's binding at the time of signing, or at the policy's time if that is later. */
    Optional<Certificate.Binding> binding() {
        return signer.owner().binding(signer, keyTime());
    }

    private Instant keyTime() {
        return policy.time != null && policy.time.isAfter(signature.created) ? policy.time : signature.created;
    }

    /** Returns why the signature is rejected, or empty if it is accepted. */
    Optional<String> rejection() {
        if ((signer.revoked || signer.owner().primary.revoked) && !policy.has(VerifyPolicy.Option.REVOKED))
            return Optional.of(key() + " is revoked; VerifyPolicy.allowingRevoked() or --allow-revoked accepts it");
        Optional<Certificate.Binding> binding = binding();
        if (binding.isEmpty()) {
            String kind = signer.material.getVersion() == 6 ? "direct-key signature" : "self-signature";
            return Optional.of(key() + " has no valid " + kind + " that this JVM can check" + FINAL);
        }
        if (!binding.get().maySign()) return Optional.of(key() + " is not marked for signing" + FINAL);
        return SignatureRules.brokenByDocumentSignature(signature, signer.component())
                .or(this::future)
                .map(rule -> rule + FINAL)
                .or(() -> policy.has(VerifyPolicy.Option.EXPIRED) ? Optional.empty() : expiry(binding.get()))
                .or(() -> policy.has(VerifyPolicy.Option.WEAK)
                        ? Optional.empty()
                        : weakness(binding.get()).map(why -> why + "; " + RELAX_WEAK));
    }

    private Optional<String> future() {
        Instant earliest = signature.created.minus(SignatureRules.CLOCK_SKEW);
        boolean future = earliest.isAfter(Instant.now()) && (policy.time == null || earliest.isAfter(policy.time));
        return future ? Optional.of("it is dated " + signature.created + ", which is in the future") : Optional.empty();
    }

    private Optional<String> expiry(Certificate.Binding binding) {
        if (!binding.expires().equals(Instant.MAX) && !keyTime().isBefore(binding.expires()))
            return Optional.of(key() + " expired at " + binding.expires()
                    + (signature.created.isBefore(binding.expires()) ? "" : ", before it signed") + RELAX_EXPIRED);
        boolean expired = !signature.expires.equals(Instant.MAX)
                && !Objects.requireNonNullElseGet(policy.time, Instant::now).isBefore(signature.expires);
        return expired
                ? Optional.of("the signature expired at " + signature.expires + RELAX_EXPIRED)
                : Optional.empty();
    }

    /**
     * Returns why a hash or key is too weak. SHA-1 is allowed in self-signatures, because the keys of most older
     * distributions have no others and the caller chose to trust the key.
     */
    private Optional<String> weakness(Certificate.Binding binding) {
        if (SignatureRules.isWeak(signature.hash)) return Optional.of(signature.hash + " is a weak hash");
        if (binding.hashes().contains("MD5")) return Optional.of(key() + " is bound with MD5, a weak hash");
        return SignatureRules.weakness(signer.material)
                .or(() ->
                        SignatureRules.weakness(signer.owner().primary.material).map(why -> "the primary " + why));
    }

    private String key() {
        return Certificate.name(signature.keyId);
    }
}
