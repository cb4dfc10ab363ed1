package org.rpm4j.verify;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.bouncycastle.bcpg.BCPGKey;
import org.bouncycastle.bcpg.DSAPublicBCPGKey;
import org.bouncycastle.bcpg.PacketTags;
import org.bouncycastle.bcpg.RSAPublicBCPGKey;
import org.bouncycastle.openpgp.PGPSignature;
import org.jspecify.annotations.Nullable;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.internal.PackageText;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.verify.Check.Outcome;
import org.rpm4j.verify.Check.Scope;

/** Plans a check for each signature, and judges it by the keyring and the policy. */
final class SignatureChecks {
    /** Each salted signature costs a pass over the data. */
    static final int MAX_SIGNATURES = 64;

    static final String RELAX_WEAK = "VerifyPolicy.legacy() or --allow-weak accepts it";
    private static final int MIN_KEY_BITS = 2048;

    private final @Nullable Keyring keyring;
    private final VerifyPolicy policy;
    private final Pass pass;
    private final Set<Seen> seen = new HashSet<>();
    final List<Supplier<Check>> planned = new ArrayList<>();

    private record Seen(Scope scope, ByteBuffer packet) {}

    /** With no keyring, signatures are listed and not checked. */
    SignatureChecks(@Nullable Keyring keyring, VerifyPolicy policy, Pass pass) {
        this.keyring = keyring;
        this.policy = policy;
        this.pass = pass;
    }

    static boolean isWeak(String hash) {
        return hash.equals("MD5") || hash.equals("SHA-1");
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
        if (!seen.add(new Seen(scope, bytes))) return;
        List<String> problems = new ArrayList<>();
        List<Packets.Raw> packets = Packets.split(PackageText.bytes(bytes), problems::add);
        if (packets.size() == 1 && problems.isEmpty()) {
            plan(scope, packets.get(0));
        } else {
            malformed(scope, "it is not one OpenPGP packet");
        }
    }

    void plan(Scope scope, Packets.Raw packet) {
        Optional<Sig> parsed = Sig.parse(packet);
        if (packet.tag == PacketTags.SIGNATURE && !Sig.isSupported(packet)) {
            planned.add(() -> new Check(
                    true, scope, "unknown", Outcome.NOT_CHECKED, "its version or algorithm is not supported", null));
        } else if (parsed.isEmpty()) {
            malformed(scope, "it is not a well-formed signature packet");
        } else if (keyring == null) {
            planned.add(() -> check(scope, parsed.get(), Outcome.NOT_CHECKED, "only digests were asked for", null));
        } else {
            Sig signature = parsed.get();
            UnaryOperator<byte[]> digest = pass.want(scope, signature.hashName(), signature.salt);
            List<Certificate.SigningKey> candidates = keyring.candidates(signature);
            planned.add(() -> judge(scope, signature, digest.apply(signature.trailer), candidates));
        }
    }

    private void malformed(Scope scope, String why) {
        planned.add(() -> new Check(
                true, scope, "unknown", keyring == null ? Outcome.NOT_CHECKED : Outcome.MISMATCHED, why, null));
    }

    private Check judge(Scope scope, Sig signature, byte[] digest, List<Certificate.SigningKey> candidates) {
        String key = "key " + HexFormat.of().toHexDigits(signature.keyId);
        if (signature.type != PGPSignature.BINARY_DOCUMENT)
            return check(scope, signature, Outcome.MISMATCHED, "it is not a signature of a binary document", null);
        if (!Arrays.equals(digest, 0, 2, signature.prefix, 0, 2))
            return check(scope, signature, Outcome.MISMATCHED, "the data is not what " + key + " signed", null);
        List<Certificate.SigningKey> bound = candidates.stream()
                .filter(candidate -> candidate.unbound().isEmpty())
                .toList();
        List<Certificate.SigningKey> signers = bound.stream()
                .filter(candidate -> Primitives.verify(candidate.key(), signature, digest))
                .toList();
        if (bound.isEmpty()) {
            String why = candidates.isEmpty()
                    ? key + " is not in the keyring; add it if you trust it"
                    : "sub" + key + " " + candidates.get(0).unbound().orElseThrow()
                            + ", so it does not count; get a complete copy of its primary key";
            return check(scope, signature, Outcome.UNKNOWN_KEY, why, null);
        }
        if (signers.isEmpty())
            return check(scope, signature, Outcome.MISMATCHED, "it does not hold under " + key, null);
        for (Certificate.SigningKey signer : signers) {
            if (refusal(signature, signer, key).isEmpty())
                return check(scope, signature, Outcome.MATCHED, "", signer.owner());
        }
        return check(
                scope,
                signature,
                Outcome.UNTRUSTED,
                refusal(signature, signers.get(0), key),
                signers.get(0).owner());
    }

    /** Returns the rule that refuses a signature that holds, or nothing. */
    private String refusal(Sig signature, Certificate.SigningKey signer, String key) {
        if (signer.revoked() && !policy.has(VerifyPolicy.Switch.REVOKED))
            return key + " is revoked; VerifyPolicy.allowingRevoked() or --allow-revoked accepts it";
        if (!signer.maySign()) return key + " is not marked for signing; no policy accepts that";
        if (signature.hasUnknownCriticalPart)
            return "it has a critical subpacket of an unknown kind; no policy accepts that";
        if (!policy.has(VerifyPolicy.Switch.EXPIRED)) {
            Instant time = policy.time == null ? signature.created : policy.time;
            Instant ends = signature.lifetime == 0 ? Instant.MAX : signature.created.plusSeconds(signature.lifetime);
            String relax = (policy.time == null ? ", before it signed" : "")
                    + "; VerifyPolicy.allowingExpired() or --allow-expired accepts it";
            if (!time.isBefore(signer.expires()) && !signer.expires().equals(Instant.MAX))
                return key + " expired at " + signer.expires() + relax;
            if (time.isAfter(ends)) return "the signature expired at " + ends + relax;
        }
        if (policy.has(VerifyPolicy.Switch.WEAK)) return "";
        if (isWeak(signature.hashName())) return signature.hashName() + " is a weak hash; " + RELAX_WEAK;
        BCPGKey material = signer.key().getPublicKeyPacket().getKey();
        int bits = signer.key().getBitStrength();
        boolean small =
                (material instanceof RSAPublicBCPGKey || material instanceof DSAPublicBCPGKey) && bits < MIN_KEY_BITS;
        return small
                ? key + " is weak, with " + bits + " bits where " + MIN_KEY_BITS + " are needed; " + RELAX_WEAK
                : "";
    }

    private static Check check(Scope scope, Sig signature, Outcome outcome, String detail, @Nullable KeyInfo signer) {
        return new Check(true, scope, signature.algorithms(), outcome, detail, signer);
    }
}
