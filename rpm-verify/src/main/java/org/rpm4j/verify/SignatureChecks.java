package org.rpm4j.verify;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.openpgp.PGPException;
import org.bouncycastle.openpgp.PGPSignature;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.verify.Check.Outcome;
import org.rpm4j.verify.Check.Scope;

/** Plans a check for each signature, and evaluates it against the keyring and the policy. */
final class SignatureChecks {
    /** Bounds the work for one file, since each salted signature needs its own hash of the data. */
    static final int MAX_SIGNATURES = 64;

    private final @Nullable Keyring keyring;
    private final VerifyPolicy policy;
    private final SharedDigests digests;
    private final Map<Scope, Set<ByteBuffer>> seen = new EnumMap<>(Scope.class);
    final List<Supplier<Check>> planned = new ArrayList<>();

    /** Creates an empty plan. If {@code keyring} is null, signatures are listed but not checked. */
    SignatureChecks(@Nullable Keyring keyring, VerifyPolicy policy, SharedDigests digests) {
        this.keyring = keyring;
        this.policy = policy;
        this.digests = digests;
    }

    void planAll(RpmMetadata rpm) {
        SignatureHeader header = rpm.signatureHeader();
        List<String> encoded = header.get(SignatureTag.OPENPGP).orElse(List.of());
        if (encoded.size() > MAX_SIGNATURES) {
            malformed(Scope.HEADER, "there are more than " + MAX_SIGNATURES + " signatures");
            return;
        }
        for (String text : encoded) {
            try {
                plan(Scope.HEADER, ByteBuffer.wrap(Base64.getMimeDecoder().decode(text)));
            } catch (IllegalArgumentException e) {
                malformed(Scope.HEADER, "its base64 is damaged");
            }
        }
        header.get(SignatureTag.RSA).ifPresent(bytes -> plan(Scope.HEADER, bytes));
        header.get(SignatureTag.DSA).ifPresent(bytes -> plan(Scope.HEADER, bytes));
        if (rpm.formatVersion() >= 6) return;
        header.get(SignatureTag.PGP).ifPresent(bytes -> plan(Scope.HEADER_AND_PAYLOAD, bytes));
        header.get(SignatureTag.GPG).ifPresent(bytes -> plan(Scope.HEADER_AND_PAYLOAD, bytes));
    }

    private void plan(Scope scope, ByteBuffer bytes) {
        // rpm 6 stores a signature a second time, under the tag that rpm 4 reads.
        if (!seen.computeIfAbsent(scope, key -> new HashSet<>()).add(bytes)) return;
        List<String> problems = new ArrayList<>();
        List<Packets.Raw> packets = Packets.split(PackageText.bytes(bytes), problems::add);
        if (packets.size() == 1 && problems.isEmpty()) {
            plan(scope, packets.get(0));
        } else {
            malformed(scope, "it is not one OpenPGP packet");
        }
    }

    void plan(Scope scope, Packets.Raw packet) {
        Optional<ParsedSignature> parsed = ParsedSignature.parse(packet);
        Optional<String> missingSupport = SignatureAlgorithms.missingSupport(ParsedSignature.keyAlgorithmOf(packet));
        if (packet.tag == PacketTags.SIGNATURE && !ParsedSignature.isSupported(packet)) {
            planned.add(() -> new Check(
                    true, scope, "unknown", Outcome.NOT_CHECKED, "its version or algorithm is not supported", null));
        } else if (missingSupport.isPresent()) {
            planned.add(() -> Check.unavailable(true, scope, "unknown", missingSupport.get()));
        } else if (parsed.isEmpty()) {
            malformed(scope, "it is not a well-formed signature packet");
        } else if (keyring == null) {
            planned.add(() -> check(scope, parsed.get(), Outcome.NOT_CHECKED, "only digests were asked for", null));
        } else {
            plan(scope, parsed.get(), keyring.candidates(parsed.get()));
        }
    }

    private void plan(Scope scope, ParsedSignature signature, List<Certificate.Key> candidates) {
        // Only detached signatures have the PAYLOAD scope, and only they may be text signatures.
        boolean text = scope == Scope.PAYLOAD && signature.type == PGPSignature.CANONICAL_TEXT_DOCUMENT;
        if (signature.type != PGPSignature.BINARY_DOCUMENT && !text) {
            planned.add(
                    () -> Check.malformed(scope, signature.algorithms(), "it is not a signature of a binary document"));
            return;
        }
        Optional<Supplier<byte[]>> digest = digests.registerFor(scope, signature);
        planned.add(() -> digest.isPresent()
                ? evaluate(scope, signature, digest.get().get(), candidates)
                : Check.unavailable(
                        true, scope, signature.algorithms(), Hashes.missingAlgorithmMessage(signature.hash)));
    }

    private void malformed(Scope scope, String why) {
        planned.add(() -> keyring == null
                ? new Check(true, scope, "unknown", Outcome.NOT_CHECKED, why, null)
                : Check.malformed(scope, "unknown", why));
    }

    private Check evaluate(Scope scope, ParsedSignature signature, byte[] digest, List<Certificate.Key> candidates) {
        String key = Certificate.name(signature.keyId);
        if (!Arrays.equals(digest, 0, 2, signature.prefix, 0, 2))
            return check(scope, signature, Outcome.MISMATCHED, "the data is not what " + key + " signed", null);
        List<TrustEvaluator> known = candidates.stream()
                .map(candidate -> new TrustEvaluator(signature, candidate, policy))
                .filter(trust -> trust.signer().isPrimary() || trust.binding().isPresent())
                .toList();
        if (known.isEmpty()) {
            String why = candidates.isEmpty()
                    ? key + " is not in the keyring; add it if you trust it"
                    : "sub" + key
                            + " has no valid binding and back-signature under a valid primary key, so"
                            + " it does not count; get a complete copy of the key";
            return check(scope, signature, Outcome.UNKNOWN_KEY, why, null);
        }
        List<Check> valid = new ArrayList<>();
        try {
            for (TrustEvaluator trust : known) {
                if (trust.signer().verifierFor(signature).verifies(digest, signature.value))
                    valid.add(applyPolicy(scope, trust));
            }
        } catch (PGPException unusable) {
            return Check.unavailable(true, scope, signature.algorithms(), Failures.reason(unusable));
        }
        return valid.stream()
                .min(Comparator.comparing(check -> check.outcome() != Outcome.MATCHED))
                .orElseGet(() -> check(scope, signature, Outcome.MISMATCHED, "it does not verify with " + key, null));
    }

    private Check applyPolicy(Scope scope, TrustEvaluator trust) {
        // With an empty payload, a header-only signature moved to the header+payload tag would also verify.
        Optional<String> rejection = scope == Scope.HEADER_AND_PAYLOAD && digests.payloadSize() == 0
                ? Optional.of("it covers only the header, since the payload is missing; no policy accepts that")
                : trust.rejection();
        return check(
                scope,
                trust.signature(),
                rejection.isEmpty() ? Outcome.MATCHED : Outcome.UNTRUSTED,
                rejection.orElse(""),
                trust.signer().owner().info());
    }

    private static Check check(
            Scope scope, ParsedSignature signature, Outcome outcome, String detail, @Nullable KeyInfo signer) {
        return new Check(true, scope, signature.algorithms(), outcome, detail, signer);
    }
}
