package org.rpm4j.verify;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.rpm4j.header.Header;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.metadata.RpmMetadata;
import org.rpm4j.verify.Check.Outcome;
import org.rpm4j.verify.Check.Scope;

/** Plans a check for each digest in a package. */
final class DigestChecks {
    private final RpmMetadata rpm;
    private final SharedDigests digests;
    private final boolean decompress;
    private final List<Supplier<Check>> planned = new ArrayList<>();

    private DigestChecks(RpmMetadata rpm, SharedDigests digests, boolean decompress) {
        this.decompress = decompress;
        this.rpm = rpm;
        this.digests = digests;
    }

    /** Registers the required digests, and returns checks to evaluate after the package has been hashed. */
    static List<Supplier<Check>> plan(RpmMetadata rpm, SharedDigests digests, boolean decompress) {
        DigestChecks checks = new DigestChecks(rpm, digests, decompress);
        checks.planAll();
        return checks.planned;
    }

    private void planAll() {
        SignatureHeader signature = rpm.signatureHeader();
        Header header = rpm.header();
        single(Scope.HEADER, "SHA3-256", signature.get(SignatureTag.SHA3_256));
        single(Scope.HEADER, "SHA-256", signature.get(SignatureTag.SHA256));
        single(Scope.HEADER, "SHA-1", signature.get(SignatureTag.SHA1));
        pair(
                "SHA3-256",
                header.get(Tag.PAYLOAD_SHA3_256).stream().toList(),
                header.get(Tag.PAYLOAD_SHA3_256_ALT).stream().toList());
        pair(
                "SHA-512",
                header.get(Tag.PAYLOAD_SHA512).stream().toList(),
                header.get(Tag.PAYLOAD_SHA512_ALT).stream().toList());
        long number = header.get(Tag.PAYLOAD_SHA256_ALGO).orElse(8L);
        Hashes.name(number)
                .ifPresentOrElse(
                        algorithm -> pair(
                                algorithm,
                                header.get(Tag.PAYLOAD_SHA256).orElse(List.of()),
                                header.get(Tag.PAYLOAD_SHA256_ALT).orElse(List.of())),
                        () -> planned.add(
                                () -> skipped(Scope.PAYLOAD, "unknown", "algorithm " + number + " is not supported")));
        // Format v6 forbids the signature tags above 999, and rpm ignores them there.
        if (rpm.formatVersion() < 6)
            single(
                    Scope.HEADER_AND_PAYLOAD,
                    "MD5",
                    signature.get(SignatureTag.MD5).map(md5 -> HexFormat.of().formatHex(PackageText.bytes(md5))));
    }

    private void single(Scope scope, String algorithm, Optional<String> expected) {
        if (expected.isPresent())
            plan(scope, scope, algorithm, actual -> compared(scope, algorithm, List.of(expected.get()), actual));
    }

    /**
     * Plans a check that is reported under the scope {@code reported} and uses the digest of the scope
     * {@code digested}.
     */
    private void plan(Scope reported, Scope digested, String algorithm, Function<String, Check> check) {
        Optional<Supplier<String>> actual = digests.registerHex(digested, algorithm);
        planned.add(() -> actual.isPresent()
                ? check.apply(actual.get().get())
                : Check.unavailable(false, reported, algorithm, Hashes.missingAlgorithmMessage(algorithm)));
    }

    /**
     * Plans the checks for the digests of the stored and the uncompressed payload. As in rpm, the stored bytes may
     * match either one, because tools may store a payload uncompressed.
     */
    private void pair(String algorithm, List<String> stored, List<String> uncompressed) {
        Scope plain = Scope.UNCOMPRESSED_PAYLOAD;
        if (!stored.isEmpty()) {
            plan(
                    Scope.PAYLOAD,
                    Scope.PAYLOAD,
                    algorithm,
                    actual -> !decompress && !matches(stored, actual) && matches(uncompressed, actual)
                            ? skipped(Scope.PAYLOAD, algorithm, "the payload is stored uncompressed")
                            : compared(Scope.PAYLOAD, algorithm, stored, actual));
        }
        if (!uncompressed.isEmpty()) {
            plan(
                    plain,
                    decompress ? plain : Scope.PAYLOAD,
                    algorithm,
                    actual -> decompress || matches(uncompressed, actual)
                            ? compared(plain, algorithm, uncompressed, actual)
                            : skipped(plain, algorithm, "the payload was not decompressed"));
        }
    }

    private static boolean matches(List<String> expected, String actual) {
        return !expected.isEmpty() && expected.stream().allMatch(actual::equalsIgnoreCase);
    }

    private static Check compared(Scope scope, String algorithm, List<String> expected, String actual) {
        return matches(expected, actual)
                ? new Check(false, scope, algorithm, Outcome.MATCHED, "", null)
                : new Check(
                        false,
                        scope,
                        algorithm,
                        Outcome.MISMATCHED,
                        "expected " + Syntax.quote(expected.get(0)) + ", found " + Syntax.quote(actual),
                        null);
    }

    private static Check skipped(Scope scope, String algorithm, String why) {
        return new Check(false, scope, algorithm, Outcome.NOT_CHECKED, why, null);
    }
}
